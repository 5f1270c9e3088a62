# base: model
# fails: build_huffman_tree


def build_huffman_tree(counts):
    import heapq

    heap = sorted((count, n, char) for n, (char, count) in enumerate(counts.items()))
    while len(heap) > 1:
        (a, n, left), (b, _, right) = heapq.heappop(heap), heapq.heappop(heap)
        heapq.heappush(heap, (a + b, n, (left, right)))
    return heap[0][2]
