# base: model
# fails: lzw_compress.lossless


_compress = lzw_compress


def lzw_compress(data):
    yield from _compress(data)
