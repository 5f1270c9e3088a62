# base: model
# fails: lzw_decompress.arguments


def lzw_decompress(codes):
    if not codes:
        return b""
    table = list(SINGLE_BYTES)
    data = previous = table[codes.pop(0)]
    for code in codes:
        phrase = table[code] if code < len(table) else previous + previous[:1]
        table.append(previous + phrase[:1])
        data, previous = data + phrase, phrase
    return data
