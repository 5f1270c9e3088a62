# A counter breaks ties, and the helpers take the path as a further parameter.
import heapq
import itertools


def huffman(seq, frq):
    ticket = itertools.count()
    heap = [(weight, next(ticket), symbol) for symbol, weight in zip(seq, frq)]
    heapq.heapify(heap)
    while heap[1:]:
        first, second = heapq.heappop(heap), heapq.heappop(heap)
        heapq.heappush(heap, (first[0] + second[0], next(ticket), [first[2], second[2]]))
    return heap[0][2]


def codes(tree, path=""):
    if len(tree) == 1:
        return [tree, path]
    return codes(tree[0], path + "0") + codes(tree[1], path + "1")


def codesd(tree):
    flat = codes(tree)
    return dict(zip(flat[::2], flat[1::2]))
