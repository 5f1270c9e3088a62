import heapq
from collections import Counter
from itertools import count


def char_count(text):
    return Counter(text)


def build_huffman_tree(counts):
    ticket = count()
    heap = [(weight, next(ticket), char) for char, weight in counts.items()]
    heapq.heapify(heap)
    while len(heap) > 1:
        w1, _, t1 = heapq.heappop(heap)
        w2, _, t2 = heapq.heappop(heap)
        heapq.heappush(heap, (w1 + w2, next(ticket), (t1, t2)))
    return heap[0][2]


def generate_hcode(tree):
    code = {}
    stack = [(tree, "")]
    while stack:
        node, word = stack.pop()
        if isinstance(node, tuple):
            stack.append((node[0], word + "0"))
            stack.append((node[1], word + "1"))
        else:
            code[node] = word or "0"
    return code


def compress(text, hcode):
    return "".join(map(hcode.__getitem__, text))


def decompress(bits, tree):
    if not isinstance(tree, tuple):
        return tree * len(bits)
    out, node = [], tree
    for bit in bits:
        node = node[bit == "1"]
        if not isinstance(node, tuple):
            out.append(node)
            node = tree
    return "".join(out)
