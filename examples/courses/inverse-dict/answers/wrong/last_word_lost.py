# base: model
# fails: decompress.text, pipeline.round_trip
# mistake: last-symbol-lost


def decompress(bits, inverse):
    text = word = ""
    for bit in bits:
        if word in inverse:
            text += inverse[word]
            word = ""
        word += bit
    return text
