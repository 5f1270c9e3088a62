# base: model
# fails: lzw_compress.lossless


_compress = lzw_compress


def lzw_compress(data):
    return _compress(data.decode(errors="ignore").encode())
