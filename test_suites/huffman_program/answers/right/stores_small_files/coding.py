# base: model
"""A file that coding would not shorten is stored as it is, and a lone symbol takes no bits."""

compress_by_code, expand_by_code = compress, expand


def compress(data):
    if len(set(data)) == 1:
        return b"R" + data[:1] + str(len(data)).encode()
    return min(b"S" + data, b"H" + compress_by_code(data), key=len)


def expand(data):
    kind, rest = data[:1], data[1:]
    if kind == b"R":
        return rest[:1] * int(rest[1:])
    return rest if kind == b"S" else expand_by_code(rest)
