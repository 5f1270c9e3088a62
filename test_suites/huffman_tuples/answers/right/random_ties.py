# Every tie, and every left or right, is settled by chance.
import heapq
import random


def char_count(text):
    chars = list(text)
    random.shuffle(chars)
    counts = dict.fromkeys(chars, 0)
    for c in chars:
        counts[c] += 1
    return counts


def build_huffman_tree(counts):
    forest = [(n, c) for c, n in counts.items()]
    while len(forest) > 1:
        random.shuffle(forest)
        pair = heapq.nsmallest(2, forest, key=lambda entry: entry[0])
        forest = [entry for entry in forest if entry is not pair[0] and entry is not pair[1]]
        random.shuffle(pair)
        forest.append((pair[0][0] + pair[1][0], (pair[0][1], pair[1][1])))
    return forest[0][1]


def generate_hcode(tree):
    if isinstance(tree, str):
        return {tree: random.choice("01")}
    code, todo = {}, [("", tree)]
    while todo:
        word, node = todo.pop(random.randrange(len(todo)))
        if isinstance(node, str):
            code[node] = word
        else:
            todo.extend(zip((word + "0", word + "1"), node))
    return code


def compress(text, hcode):
    return "".join([hcode[c] for c in text])


def decompress(bits, tree):
    if isinstance(tree, str):
        return "".join(tree for _ in bits)
    text, node = [], tree
    for bit in bits:
        node = node["01".index(bit)]
        if isinstance(node, str):
            text.append(node)
            node = tree
    return "".join(text)
