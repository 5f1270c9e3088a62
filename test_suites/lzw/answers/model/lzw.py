"""LZW on bytes. Codes 0 to 255 are the bytes themselves, and the table grows without bound."""

SINGLE_BYTES = [bytes([byte]) for byte in range(256)]


def lzw_compress(data):
    table = {phrase: code for code, phrase in enumerate(SINGLE_BYTES)}
    codes = []
    phrase = b""
    for byte in data:
        longer = phrase + bytes([byte])
        if longer in table:
            phrase = longer
        else:
            codes.append(table[phrase])
            table[longer] = len(table)
            phrase = bytes([byte])
    if phrase:
        codes.append(table[phrase])
    return codes


def lzw_decompress(codes):
    table = list(SINGLE_BYTES)
    data = previous = b""
    for code in codes:
        # A phrase that is not in the table yet starts as the previous one does.
        phrase = table[code] if code < len(table) else previous + previous[:1]
        if previous:
            table.append(previous + phrase[:1])
        data += phrase
        previous = phrase
    return data
