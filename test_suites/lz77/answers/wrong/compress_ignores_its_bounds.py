# base: model
# fails: lz_compress.bounds


def lz_compress(text, W=4095, L=31):
    return parse(text, WINDOW, LONGEST)
