def char_count(text):
    counts = dict.fromkeys(text, 0)
    for c in text:
        counts[c] += 1
    return counts


def extract_min(queue):
    smallest = min(queue, key=queue.get)
    return smallest, queue.pop(smallest)


def build_huffman_tree(counts):
    queue = counts.copy()
    while len(queue) > 1:
        a, count_a = extract_min(queue)
        b, count_b = extract_min(queue)
        queue[(a, b)] = count_a + count_b
    return extract_min(queue)[0]


def generate_hcode(tree, prefix="", hcode={}):
    if isinstance(tree, str):
        hcode[tree] = prefix or "0"
        return hcode
    generate_hcode(tree[0], prefix + "0")
    generate_hcode(tree[1], prefix + "1")
    return hcode


def compress(text, hcode):
    return "".join(map(lambda c: hcode[c], text))


def decompress(bits, tree):
    if isinstance(tree, str):
        return len(bits) * tree
    letters = []
    i = 0
    while i < len(bits):
        node = tree
        while isinstance(node, tuple):
            node = node[int(bits[i])]
            i += 1
        letters.append(node)
    return "".join(letters)
