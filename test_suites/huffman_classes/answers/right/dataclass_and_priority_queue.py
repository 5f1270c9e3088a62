# base: model
"""Trees compare by freq alone, which is a property, and the library does the queueing."""

import re
from dataclasses import dataclass
from queue import PriorityQueue


@dataclass(frozen=True, slots=True, eq=False)
class HuffmanTree:
    count: int = 0
    char: str | None = None
    left: "HuffmanTree | None" = None
    right: "HuffmanTree | None" = None

    def __post_init__(self):
        if self.left:
            object.__setattr__(self, "count", self.left.freq + self.right.freq)

    @property
    def freq(self):
        return self.count

    def __eq__(self, other):
        return self.freq == other.freq

    def __lt__(self, other):
        return self.freq < other.freq


def build_huffman(freq_list):
    queue = PriorityQueue()
    for char, count in freq_list:
        queue.put(HuffmanTree(count, char))
    while queue.qsize() > 1:
        queue.put(HuffmanTree(0, None, queue.get(), queue.get()))
    return queue.get()


def decode(encoded_lines, codec):
    chars = dict(zip(codec.values(), codec))
    return [re.sub("|".join(chars), lambda word: chars[word[0]], bits) for bits in encoded_lines]
