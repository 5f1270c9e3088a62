# base: model
# fails: decompress.text, pipeline.round_trip
# mistake: padding-decoded

up_to = decompress_bytes


def decompress_bytes(tree, packed, size):
    return up_to(tree, packed, 8 * len(packed))
