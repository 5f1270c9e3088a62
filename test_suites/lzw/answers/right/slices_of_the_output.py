# The decoder keeps no phrases, only where each began, and so needs no special case.


def lzw_compress(data):
    table, codes, start = {bytes([n]): n for n in range(256)}, (), 0
    while start < len(data):
        end = start + 1
        while end < len(data) and data[start : end + 1] in table:
            end += 1
        codes += (table[data[start:end]],)
        table.setdefault(data[start : end + 1], len(table))
        start = end
    return codes


def lzw_decompress(codes):
    out, starts = [], []
    for code in codes:
        starts.append(len(out))
        if code < 256:
            out.append(code)
        else:
            for place in range(starts[code - 256], starts[code - 255] + 1):
                out.append(out[place])
    return bytes(out)
