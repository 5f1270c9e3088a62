# base: model
# fails: compress.joined
# mistake: lost-leading-zeros


def compress(text, hcode):
    number = 0
    for char in text:
        number = number << len(hcode[char]) | int(hcode[char], 2)
    return format(number, "b") if text else ""
