# base: model
# fails: encode.one_symbol, decode.one_symbol
# mistake: empty-word

make_larger_code = make_code


def make_code(counts):
    return dict.fromkeys(counts, "") if len(counts) == 1 else make_larger_code(counts)
