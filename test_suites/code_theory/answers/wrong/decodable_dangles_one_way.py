# base: model
# fails: is_uniquely_decodable.verdict


def is_uniquely_decodable(code):
    words = set(code.values())
    rests = dangling(words, words) - {""}
    while rests and not rests & words:
        rests = dangling(words, rests)
    return not rests and len(words) == len(code)
