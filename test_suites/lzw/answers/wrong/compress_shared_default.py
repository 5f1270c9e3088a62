# base: model
# fails: lzw_compress.longest_phrases
# mistake: shared-default


def lzw_compress(data, table={bytes([n]): n for n in range(256)}):
    codes, phrase = [], b""
    for byte in data:
        if phrase + bytes([byte]) not in table:
            codes.append(table[phrase])
            table[phrase + bytes([byte])] = len(table)
            phrase = b""
        phrase += bytes([byte])
    return codes + [table[phrase]] if phrase else codes
