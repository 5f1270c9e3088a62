# base: model
# fails: lz_ratio.ratio
# mistake: eight-bit-characters


def lz_ratio(text):
    return len(inter_to_bin(lz_compress(text))) / (8 * len(text))
