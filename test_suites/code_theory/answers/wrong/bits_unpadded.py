# base: model
# fails: ascii2bits.seven_bits
# mistake: lost-leading-zeros


def ascii2bits(text):
    return "".join(bin(ord(char))[2:] for char in text)
