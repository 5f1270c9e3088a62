# base: model
# fails: encode.optimal, decode.round_trip

encode_with_key = encode


def encode(text):
    return encode_with_key(text)[0]
