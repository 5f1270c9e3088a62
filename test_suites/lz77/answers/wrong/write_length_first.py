# base: model
# fails: inter_to_bin.tokens
# mistake: fields-swapped


def inter_to_bin(tokens):
    return "".join(bits_of(t) if isinstance(t, str) else f"1{t[1]:05b}{t[0]:012b}" for t in tokens)
