# base: model
# fails: lzw_compress.lossless
# mistake: last-phrase-lost


def lzw_compress(data):
    table, codes, phrase = {bytes([n]): n for n in range(256)}, [], b""
    for byte in data:
        if phrase + bytes([byte]) not in table:
            codes.append(table[phrase])
            table[phrase + bytes([byte])] = len(table)
            phrase = b""
        phrase += bytes([byte])
    return codes
