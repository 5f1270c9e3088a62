# Written as one would in C: numbered nodes, parallel arrays and index loops.


def char_count(text):
    points = sorted(ord(c) for c in text)
    counts = {}
    start = 0
    for i in range(1, len(points) + 1):
        if i == len(points) or points[i] != points[start]:
            counts[chr(points[start])] = i - start
            start = i
    return counts


def build_huffman_tree(counts):
    tree = list(counts)
    weight = [counts[c] for c in tree]
    used = [False] * len(tree)
    for step in range(len(counts) - 1):
        first = second = -1
        for i in range(len(tree)):
            if used[i]:
                continue
            if first < 0 or weight[i] <= weight[first]:
                first, second = i, first
            elif second < 0 or weight[i] < weight[second]:
                second = i
        used[first] = used[second] = True
        tree.append((tree[first], tree[second]))
        weight.append(weight[first] + weight[second])
        used.append(False)
    return tree[-1]


def flatten(tree):
    node, parent, left = [tree], [-1], []
    i = 0
    while i < len(node):
        if isinstance(node[i], str):
            left.append(-1)
        else:
            left.append(len(node))
            node += node[i]
            parent += [i, i]
        i += 1
    return node, parent, left


def generate_hcode(tree):
    node, parent, left = flatten(tree)
    code = {}
    for i in range(len(node)):
        if left[i] < 0:
            word = ""
            j = i
            while parent[j] >= 0:
                word += "0" if left[parent[j]] == j else "1"
                j = parent[j]
            code[node[i]] = word[::-1] if i > 0 else "0"
    return code


def compress(text, hcode):
    out = bytearray()
    for i in range(len(text)):
        out += hcode[text[i]].encode("ascii")
    return out.decode("ascii")


def decompress(bits, tree):
    node, parent, left = flatten(tree)
    text = ""
    at = 0
    for i in range(len(bits)):
        if left[at] >= 0:
            at = left[at] + ord(bits[i]) - ord("0")
        if left[at] < 0:
            text += node[at]
            at = 0
    return text
