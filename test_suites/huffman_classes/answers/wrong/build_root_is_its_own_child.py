# base: model
# fails: build_huffman.valid, build_huffman.growth


def build_huffman(freq_list):
    (char, count), *others = freq_list
    root = HuffmanTree(count, char)
    for char, count in others:
        root.left, root.right = root, HuffmanTree(count, char)
    return root
