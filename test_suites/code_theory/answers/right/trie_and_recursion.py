# base: model
# A trie for prefixes, and a depth-first search over dangling bits.


def is_prefix_free(code):
    root = {}
    for word in code.values():
        node = root
        for bit in word:
            if "end" in node:
                return False
            node = node.setdefault(bit, {})
        if node:
            return False
        node["end"] = True
    return True


def is_uniquely_decodable(code):
    words, visited = list(code.values()), set()

    def catches_up(ahead):
        if not ahead:
            return True
        if ahead in visited:
            return False
        visited.add(ahead)
        for word in words:
            short, long = sorted((word, ahead), key=len)
            if long.startswith(short) and catches_up(long[len(short) :]):
                return True
        return False

    return not any(catches_up(b[len(a) :]) for a, b in permutations(words, 2) if b.startswith(a))


def average_length(code, weights):
    from statistics import fmean

    return fmean([len(code[symbol]) for symbol in weights], list(weights.values()))
