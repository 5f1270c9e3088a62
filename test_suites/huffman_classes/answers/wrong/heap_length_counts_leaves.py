# base: model
# fails: HuffmanHeap.length, build_huffman.valid


class HuffmanHeap(HuffmanHeap):
    def __len__(self):
        return len(self.leaves)
