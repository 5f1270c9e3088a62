# base: model
# fails: lz_decompress.any_matches
# mistake: no-overlap


def lz_decompress(tokens):
    text = ""
    for token in tokens:
        text += token if isinstance(token, str) else text[-token[0] :][: token[1]]
    return text
