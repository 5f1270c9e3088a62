# base: model
# fails: lz_ratio.ratio


def lz_ratio(text):
    return round(len(inter_to_bin(lz_compress(text))) / (7 * len(text)), 6)
