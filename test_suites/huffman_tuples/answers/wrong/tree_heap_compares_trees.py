# base: model
# fails: build_huffman_tree
# mistake: compares-trees

import heapq


def build_huffman_tree(counts):
    heap = [(count, char) for char, count in counts.items()]
    heapq.heapify(heap)
    while len(heap) > 1:
        m, left = heapq.heappop(heap)
        n, right = heapq.heappop(heap)
        heapq.heappush(heap, (m + n, (left, right)))
    return heap[0][1]
