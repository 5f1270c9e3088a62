"""Huffman coding. A leaf is a character, an inner node a pair of trees; left is 0."""


def char_count(text):
    counts = {}
    for char in text:
        counts[char] = counts.get(char, 0) + 1
    return counts


def build_huffman_tree(counts):
    forest = [(count, char) for char, count in counts.items()]
    while len(forest) > 1:
        forest.sort(key=lambda entry: entry[0])
        (left_weight, left), (right_weight, right), *others = forest
        forest = [(left_weight + right_weight, (left, right)), *others]
    [(_, tree)] = forest
    return tree


def generate_hcode(tree):
    def words(node, path):
        if isinstance(node, str):
            return {node: path or "0"}
        left, right = node
        return words(left, path + "0") | words(right, path + "1")

    return words(tree, "")


def compress(text, hcode):
    return "".join(hcode[char] for char in text)


def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    text = ""
    node = tree
    for bit in bits:
        node = node[int(bit)]
        if isinstance(node, str):
            text += node
            node = tree
    return text
