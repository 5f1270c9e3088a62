# base: model
# fails: lz_ratio.ratio
# mistake: ratio-inverted


def lz_ratio(text):
    return 7 * len(text) / len(inter_to_bin(lz_compress(text)))
