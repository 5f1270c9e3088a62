class Forest:
    """A binary heap of weighted trees."""

    def __init__(self):
        self.items = []

    def __len__(self):
        return len(self.items)

    def add(self, weight, tree):
        items = self.items
        items.append((weight, tree))
        i = len(items) - 1
        while i > 0 and items[i][0] < items[(i - 1) // 2][0]:
            items[i], items[(i - 1) // 2] = items[(i - 1) // 2], items[i]
            i = (i - 1) // 2

    def remove_lightest(self):
        items = self.items
        items[0], items[-1] = items[-1], items[0]
        lightest = items.pop()
        i = 0
        while (child := 2 * i + 1) < len(items):
            if child + 1 < len(items) and items[child + 1][0] < items[child][0]:
                child += 1
            if items[i][0] <= items[child][0]:
                break
            items[i], items[child] = items[child], items[i]
            i = child
        return lightest
