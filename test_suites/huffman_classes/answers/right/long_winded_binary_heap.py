# base: model
"""A heap written by hand, with a call for every little thing: many steps, but O(n log n)."""


class HuffmanHeap:
    def __init__(self, sorted_leaves):
        self.items = []
        for leaf in sorted_leaves:
            self.enqueue(leaf)

    def is_lighter(self, one, other):
        if one >= len(self):
            return False
        return self.items[one].freq < self.items[other].freq

    def swap(self, one, other):
        kept = self.items[one]
        self.items[one] = self.items[other]
        self.items[other] = kept

    def enqueue(self, tree):
        self.items.append(tree)
        place = len(self) - 1
        while place > 0 and self.is_lighter(place, (place - 1) // 2):
            self.swap(place, (place - 1) // 2)
            place = (place - 1) // 2

    def dequeue(self):
        self.swap(0, -1)
        lightest = self.items.pop()
        place = 0
        while True:
            best = place
            for child in (2 * place + 1, 2 * place + 2):
                if self.is_lighter(child, best):
                    best = child
            if best == place:
                return lightest
            self.swap(place, best)
            place = best

    def __len__(self):
        return len(self.items)
