"""The priority queue from lab 3."""

import bisect


class MinQueue:
    def __init__(self):
        self.entries = []

    def size(self):
        return len(self.entries)

    def push(self, priority, item):
        bisect.insort(self.entries, (priority, item), key=lambda entry: entry[0])

    def pop(self):
        return self.entries.pop(0)
