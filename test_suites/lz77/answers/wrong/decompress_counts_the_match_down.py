# base: model
# fails: lz_decompress.arguments


def lz_decompress(tokens):
    text = ""
    for token in tokens:
        if isinstance(token, str):
            text += token
            continue
        while token[1]:
            text += text[-token[0]]
            token[1] -= 1
    return text
