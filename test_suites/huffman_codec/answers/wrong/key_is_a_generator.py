# base: model
# fails: decode.round_trip

encode_to_dict, decode_from_dict = encode, decode


def encode(text):
    bits, key = encode_to_dict(text)
    return bits, (pair for pair in key.items())


def decode(bits, key):
    return decode_from_dict(bits, dict(key))
