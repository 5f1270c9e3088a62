# A merged tree wins a tie, which gives the deepest of the optimal trees.
from collections import defaultdict
from heapq import heappop, heappush


def char_count(text):
    counts = defaultdict(int)
    for c in text:
        counts[c] += 1
    return counts


def build_huffman_tree(counts):
    heap = []
    stamp = 0
    for c in counts:
        stamp -= 1
        heappush(heap, (counts[c], stamp, c))
    for _ in range(len(counts) - 1):
        a = heappop(heap)
        b = heappop(heap)
        stamp -= 1
        heappush(heap, (a[0] + b[0], stamp, (a[2], b[2])))
    return heappop(heap)[2]


def generate_hcode(tree):
    code = defaultdict(str)
    if type(tree) is str:
        code[tree] = "0"
        return code

    def visit(node, word):
        if type(node) is str:
            code[node] = word
        else:
            visit(node[0], word + "0")
            visit(node[1], word + "1")

    visit(tree, "")
    return code


def compress(text, hcode):
    missing = set(text) - set(hcode)
    if missing:
        raise ValueError(f"no word for {sorted(missing)}")
    return "".join(hcode[c] for c in text)


def decompress(bits, tree):
    if type(tree) is str:
        return tree * len(bits)
    inverse = {word: c for c, word in generate_hcode(tree).items()}
    text = word = ""
    for bit in bits:
        word += bit
        if word in inverse:
            text += inverse[word]
            word = ""
    return text
