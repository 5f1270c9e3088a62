# base: model
# fails: lzw_compress.large_table


def lzw_compress(data):
    table, codes, phrase = {bytes([n]): n for n in range(256)}, [], b""
    for byte in data:
        if phrase + bytes([byte]) not in table:
            codes.append(table[phrase])
            if len(table) < 4096:
                table[phrase + bytes([byte])] = len(table)
            phrase = b""
        phrase += bytes([byte])
    return codes + [table[phrase]] if phrase else codes
