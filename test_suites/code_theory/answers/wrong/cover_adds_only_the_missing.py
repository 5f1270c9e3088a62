# base: model
# fails: cover_ascii.once_more
# mistake: only-missing-added


def cover_ascii(corpus):
    return corpus + "".join(chr(n) for n in range(128) if chr(n) not in corpus)
