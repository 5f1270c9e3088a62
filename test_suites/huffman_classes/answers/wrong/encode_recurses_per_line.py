# base: model
# fails: encode.joined


def encode(lines, codec):
    if not lines:
        return []
    return ["".join(codec[char] for char in lines[0])] + encode(lines[1:], codec)
