# base: model
# fails: lzw_decompress.large_table


_decompress = lzw_decompress


def lzw_decompress(codes):
    return _decompress([code & 0xFFF for code in codes])
