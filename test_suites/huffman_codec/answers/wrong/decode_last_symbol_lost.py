# base: model
# fails: decode.round_trip
# mistake: last-symbol-lost

decode_all = decode


def decode(bits, key):
    return decode_all(bits[:-1], key)
