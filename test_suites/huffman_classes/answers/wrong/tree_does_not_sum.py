# base: model
# fails: HuffmanTree.sum, build_huffman.optimal


class HuffmanTree:
    def __init__(self, freq=0, char=None, left=None, right=None):
        self.freq, self.char, self.left, self.right = freq, char, left, right
