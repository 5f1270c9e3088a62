from minqueue import MinQueue


def is_leaf(tree):
    return not isinstance(tree, tuple)


def char_count(text):
    return {symbol: text.count(symbol) for symbol in set(text)}


def build_huffman_tree(counts):
    queue = MinQueue()
    for symbol, weight in counts.items():
        queue.push(weight, symbol)
    while queue.size() > 1:
        left_weight, left = queue.pop()
        right_weight, right = queue.pop()
        queue.push(left_weight + right_weight, (left, right))
    return queue.pop()[1]


def generate_hcode(tree):
    hcode = {}
    todo = [(tree, "")]
    while todo:
        subtree, path = todo.pop()
        if is_leaf(subtree):
            hcode[subtree] = path or "0"
        else:
            todo += [(subtree[0], path + "0"), (subtree[1], path + "1")]
    return hcode


def compress(text, hcode):
    words = [hcode[symbol] for symbol in text]
    return "".join(words)


def decompress(bits, tree):
    text = ""
    position = tree
    for bit in bits:
        if not is_leaf(position):
            position = position[0] if bit == "0" else position[1]
        if is_leaf(position):
            text += position
            position = tree
    return text
