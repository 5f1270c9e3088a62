# base: model
# fails: lzw_decompress.large_table


def lzw_decompress(codes):
    table = list(SINGLE_BYTES)

    def rest(place, previous):
        if place == len(codes):
            return b""
        code = codes[place]
        phrase = table[code] if code < len(table) else previous + previous[:1]
        if previous:
            table.append(previous + phrase[:1])
        return phrase + rest(place + 1, phrase)

    return rest(0, b"")
