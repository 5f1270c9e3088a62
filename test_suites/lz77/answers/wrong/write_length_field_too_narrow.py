# base: model
# fails: inter_to_bin.tokens


def inter_to_bin(tokens):
    return "".join(bits_of(t) if isinstance(t, str) else f"1{t[0]:012b}{t[1]:04b}" for t in tokens)
