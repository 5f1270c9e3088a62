# base: model
# fails: lzw_compress.longest_phrases
# mistake: table-unused


def lzw_compress(data):
    return list(data)
