# base: model
# fails: decode.lines
# mistake: last-symbol-lost


def decode(encoded_lines, codec):
    chars = {word: char for char, word in codec.items()}
    lines = []
    for bits in encoded_lines:
        line = word = ""
        for bit in bits:
            if word in chars:
                line, word = line + chars[word], ""
            word += bit
        lines.append(line)
    return lines
