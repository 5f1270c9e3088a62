from collections import defaultdict


def char_count(text):
    freq = defaultdict(int)
    for c in text:
        freq[c] += 1
    return freq


def build_huffman_tree(counts):
    # split the letters into two groups of about the same weight
    letters = sorted(counts, key=counts.get, reverse=True)
    if len(letters) == 1:
        return letters[0]
    total = sum(counts.values())
    best, best_diff, running = 1, total, 0
    for i in range(1, len(letters)):
        running += counts[letters[i - 1]]
        if abs(total - 2 * running) < best_diff:
            best, best_diff = i, abs(total - 2 * running)
    return (build_huffman_tree({c: counts[c] for c in letters[:best]}),
            build_huffman_tree({c: counts[c] for c in letters[best:]}))


def generate_hcode(tree, path=""):
    if len(tree) == 1:
        return {tree: path if path else "0"}
    codes = generate_hcode(tree[0], path + "0")
    codes.update(generate_hcode(tree[1], path + "1"))
    return codes


def compress(text, hcode):
    return "".join([hcode[c] for c in text])


def decompress(bits, tree):
    if len(tree) == 1:
        return tree * len(bits)
    out = ""
    t = tree
    for b in bits:
        t = t[int(b)]
        if len(t) == 1:
            out += t
            t = tree
    return out
