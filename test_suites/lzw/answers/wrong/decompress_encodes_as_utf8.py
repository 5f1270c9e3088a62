# base: model
# fails: lzw_decompress.known_codes


_decompress = lzw_decompress


def lzw_decompress(codes):
    return "".join(map(chr, _decompress(codes))).encode()
