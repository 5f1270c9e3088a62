# base: model
# fails: lzw_decompress.any_codes
# mistake: code-used-at-once


def lzw_decompress(codes):
    table, phrases = list(SINGLE_BYTES), []
    for code in codes:
        phrases.append(table[code])
        if len(phrases) > 1:
            table.append(phrases[-2] + phrases[-1][:1])
    return b"".join(phrases)
