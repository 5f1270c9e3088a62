# base: model
# fails: build_huffman_tree.arguments


def build_huffman_tree(counts):
    while len(counts) > 1:
        left, right = sorted(counts, key=counts.get)[:2]
        counts[left, right] = counts.pop(left) + counts.pop(right)
    return counts.popitem()[0]
