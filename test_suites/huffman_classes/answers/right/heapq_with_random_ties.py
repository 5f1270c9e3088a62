# base: model

import random


def build_huffman(freq_list):
    import heapq

    heap = [(count, random.random(), HuffmanTree(count, char)) for char, count in freq_list]
    heapq.heapify(heap)
    while len(heap) > 1:
        tree = HuffmanTree(0, None, heapq.heappop(heap)[2], heapq.heappop(heap)[2])
        heapq.heappush(heap, (tree.freq, random.random(), tree))
    return heap[0][2]
