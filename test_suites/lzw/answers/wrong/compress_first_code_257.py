# base: model
# fails: lzw_compress.longest_phrases
# mistake: codes-off-by-one


_compress = lzw_compress


def lzw_compress(data):
    return [code + 1 if code > 255 else code for code in _compress(data)]
