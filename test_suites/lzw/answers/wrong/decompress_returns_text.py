# base: model
# fails: lzw_decompress.known_codes


_decompress = lzw_decompress


def lzw_decompress(codes):
    return _decompress(codes).decode("latin-1")
