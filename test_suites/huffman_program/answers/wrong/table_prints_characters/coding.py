# base: model
# fails: table.prefix_free


def table(data):
    for value, word in make_code(count(data)).items():
        print(repr(chr(value)), word)
