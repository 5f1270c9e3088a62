# base: model
# fails: lz_decompress.plain_matches


def lz_decompress(tokens):
    text = ""
    for token in tokens:
        text += token if isinstance(token, str) else text[-token[0] : token[1] - token[0]]
    return text
