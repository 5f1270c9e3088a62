# base: model
# fails: encode.prefix_free, decode.round_trip

make_forward_code = make_code


def make_code(counts):
    return {char: word[::-1] for char, word in make_forward_code(counts).items()}
