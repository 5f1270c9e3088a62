# base: model
# fails: build_huffman_tree.optimal
# mistake: merges-largest

import heapq


def build_huffman_tree(counts):
    heap = sorted((-count, ord(char), char) for char, count in counts.items())
    while len(heap) > 1:
        a, b = heapq.heappop(heap), heapq.heappop(heap)
        heapq.heappush(heap, (a[0] + b[0], a[1], (b[2], a[2])))
    return heap[0][2]
