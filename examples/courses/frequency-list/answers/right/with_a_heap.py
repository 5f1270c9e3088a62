# base: model

import heapq


def create_huff_tree(freqs):
    heap = sorted((n, byte, HuffmanNode(byte, n)) for byte, n in enumerate(freqs) if n)
    while len(heap) > 1:
        (m, a, left), (n, b, right) = heapq.heappop(heap), heapq.heappop(heap)
        heapq.heappush(heap, (m + n, min(a, b), HuffmanNode(min(a, b), m + n, left, right)))
    return heap[0][2]
