# base: model
# fails: compression_ratio.ratio
# mistake: corpus-ignored


def compression_ratio(text, corpus):
    return huffman_bits(text, text) / (7 * len(text))
