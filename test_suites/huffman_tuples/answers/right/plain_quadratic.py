# Nothing clever: every function searches or copies far more than it needs to.


def char_count(text):
    d = {}
    for ch in text:
        d[ch] = text.count(ch)
    return d


def extract_min(forest):
    best = 0
    for i in range(len(forest)):
        if forest[i][1] < forest[best][1]:
            best = i
    return forest.pop(best)


def build_huffman_tree(counts):
    forest = []
    for ch in counts:
        forest = forest + [[ch, counts[ch]]]
    while len(forest) > 1:
        a = extract_min(forest)
        b = extract_min(forest)
        forest = forest + [[(a[0], b[0]), a[1] + b[1]]]
    return forest[0][0]


def leaves(tree):
    if type(tree) == str:
        return [tree]
    return leaves(tree[0]) + leaves(tree[1])


def find(tree, ch):
    if type(tree) == str:
        if tree == ch:
            return ""
        return None
    for side in [0, 1]:
        path = find(tree[side], ch)
        if path != None:
            return str(side) + path
    return None


def generate_hcode(tree):
    if type(tree) == str:
        return {tree: "0"}
    code = {}
    for ch in leaves(tree):
        code[ch] = find(tree, ch)
    return code


def compress(text, hcode):
    bits = ""
    while text != "":
        position = list(hcode.keys()).index(text[0])
        bits = bits + list(hcode.values())[position]
        text = text[1:]
    return bits


def decompress(bits, tree):
    if type(tree) == str:
        return tree * len(bits)
    code = generate_hcode(tree)
    text = ""
    while bits != "":
        for ch in code:
            if bits.startswith(code[ch]):
                text = text + ch
                bits = bits[len(code[ch]):]
                break
    return text
