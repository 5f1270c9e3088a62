def char_count(text):
    tally = {}
    for ch in sorted(text):
        tally[ch] = 1 + tally.get(ch, 0)
    return tally


def build_hufman_tree(counts):
    pool = dict(counts)
    while len(pool) > 1:
        first, second = sorted(pool, key=pool.get)[:2]
        pool[first, second] = pool.pop(first) + pool.pop(second)
    return list(pool)[0]


def paths(tree, path):
    if isinstance(tree, str):
        return [(tree, path or "0")]
    return paths(tree[0], path + "0") + paths(tree[1], path + "1")


def generate_hcode(tree):
    return dict(paths(tree, ""))


def compress(text, hcode):
    output = ""
    for i in range(len(text)):
        output += hcode[text[i]]
    return output


def decompress(bits, tree):
    output = ""
    place = tree
    for i in range(len(bits)):
        if isinstance(tree, tuple):
            place = place[int(bits[i])]
        if isinstance(place, str):
            output += place
            place = tree
    return output
