# base: model
# fails: encode.optimal
# mistake: fixed-length


def make_code(counts):
    width = (len(counts) - 1).bit_length()
    return {char: f"{number:0{width}b}" for number, char in enumerate(counts)}
