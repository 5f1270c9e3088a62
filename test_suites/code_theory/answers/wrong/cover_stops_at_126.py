# base: model
# fails: cover_ascii.once_more


def cover_ascii(corpus):
    return corpus + "".join(map(chr, range(127)))
