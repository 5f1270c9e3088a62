# base: model
# fails: encode.empty, decode.empty

make_any_code = make_code


def make_code(counts):
    max(counts.values())
    return make_any_code(counts)
