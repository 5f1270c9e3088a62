# base: model
# fails: table.one_symbol, expand.one_symbol
# mistake: empty-word

make_larger_code = make_code


def make_code(counts):
    code = make_larger_code(counts)
    return dict.fromkeys(code, "") if len(code) == 1 else code
