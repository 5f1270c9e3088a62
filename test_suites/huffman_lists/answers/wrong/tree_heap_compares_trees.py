# base: model
# fails: huffman.optimal
# mistake: compares-trees

from heapq import heapify, heappop, heappush


def huffman(seq, frq):
    heap = list(zip(frq, seq))
    heapify(heap)
    while len(heap) > 1:
        (m, left), (n, right) = heappop(heap), heappop(heap)
        heappush(heap, (m + n, [left, right]))
    return heap[0][1]
