# base: model
# fails: lz_compress.defaults


def lz_compress(text, W=2**12, L=2**5):
    return parse(text, W, L)
