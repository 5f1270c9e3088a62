# base: model
"""The tree is a kind of tuple, and the heap a kind of list that insort keeps in order."""

from bisect import insort
from collections import namedtuple
from operator import attrgetter


class HuffmanTree(namedtuple("Node", "freq char left right")):
    def __new__(cls, freq=0, char=None, left=None, right=None):
        return super().__new__(cls, left.freq + right.freq if left else freq, char, left, right)


class HuffmanHeap(list):
    def enqueue(self, tree):
        insort(self, tree, key=attrgetter("freq"))

    def dequeue(self):
        return self.pop(0)
