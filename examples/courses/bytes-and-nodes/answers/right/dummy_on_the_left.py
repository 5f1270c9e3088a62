# base: model

with_two_or_more = build_huffman_tree


def build_huffman_tree(frequencies):
    if len(frequencies) > 1:
        return with_two_or_more(frequencies)
    [symbol] = frequencies
    return HuffmanTree(None, HuffmanTree((symbol + 1) % 256), HuffmanTree(symbol))
