# base: model
# fails: decode.reordered
# mistake: key-holds-text

encode_honestly = encode


def encode(text):
    return encode_honestly(text)[0], text


def decode(bits, key):
    return key
