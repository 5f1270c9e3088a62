# base: model
# fails: lzw_decompress.empty


_decompress = lzw_decompress


def lzw_decompress(codes):
    return _decompress([codes[0], *codes[1:]])
