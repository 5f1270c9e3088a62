# base: model
# fails: lz_compress.defaults


def lz_compress(text, W=255, L=31):
    return parse(text, W, L)
