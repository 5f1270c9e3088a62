# base: model
# fails: build_huffman_tree.ties


def create_huff_tree(freqs):
    nodes = [HuffmanNode(byte, freq) for byte, freq in enumerate(freqs) if freq]
    while len(nodes) > 1:
        left, right, *nodes = sorted(nodes, key=lambda node: (node.freq, node.char))
        nodes.append(HuffmanNode(left.char, left.freq + right.freq, left, right))
    return nodes[0]
