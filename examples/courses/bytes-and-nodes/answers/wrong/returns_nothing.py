# base: model
# fails: generate_hcode


def get_codes(tree):
    print(tree.symbol)
