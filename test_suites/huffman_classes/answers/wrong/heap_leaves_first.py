# base: model
# fails: HuffmanHeap.lightest_first, build_huffman.optimal
# mistake: leaves-first, no-resort


class HuffmanHeap(HuffmanHeap):
    def dequeue(self):
        return (self.leaves or self.merged).popleft()
