# base: model
# fails: build_huffman.optimal
# mistake: compares-trees

import heapq


def build_huffman(freq_list):
    heap = [(count, HuffmanTree(count, char)) for char, count in freq_list]
    heapq.heapify(heap)
    while len(heap) > 1:
        tree = HuffmanTree(0, None, heapq.heappop(heap)[1], heapq.heappop(heap)[1])
        heapq.heappush(heap, (tree.freq, tree))
    return heap[0][1]
