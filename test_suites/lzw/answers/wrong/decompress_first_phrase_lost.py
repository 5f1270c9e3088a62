# base: model
# fails: lzw_decompress.known_codes
# mistake: first-phrase-lost


_decompress = lzw_decompress


def lzw_decompress(codes):
    return _decompress(codes)[1:]
