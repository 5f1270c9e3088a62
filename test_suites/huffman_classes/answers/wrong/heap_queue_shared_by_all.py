# base: model
# fails: HuffmanHeap.lightest_first


class HuffmanHeap(HuffmanHeap):
    merged = deque()

    def __init__(self, sorted_leaves):
        self.leaves = deque(sorted_leaves)
