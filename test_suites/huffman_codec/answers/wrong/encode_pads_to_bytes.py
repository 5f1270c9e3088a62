# base: model
# fails: encode.optimal, decode.round_trip
# mistake: padding-decoded

encode_exactly = encode


def encode(text):
    bits, key = encode_exactly(text)
    return bits + "0" * (-len(bits) % 8), key
