from heapq import heapify, heappop, heappush


def char_count(text: str) -> dict:
    return {c: text.count(c) for c in dict.fromkeys(text)}


def build_huffman_tree(counts: dict):
    heap = [(n, c, c) for c, n in counts.items()]
    heapify(heap)
    while len(heap) > 1:
        lo, hi = heappop(heap), heappop(heap)
        heappush(heap, (lo[0] + hi[0], min(lo[1], hi[1]), (lo[2], hi[2])))
    return heap[0][2]


def generate_hcode(tree) -> dict:
    if isinstance(tree, str):
        return {tree: ""}
    left = {c: "0" + word for c, word in generate_hcode(tree[0]).items()}
    right = {c: "1" + word for c, word in generate_hcode(tree[1]).items()}
    return left | right


def compress(text: str, hcode: dict) -> str:
    return "".join(hcode[c] for c in text)


def decompress(bits: str, tree) -> str:
    found = []
    cursor = tree
    for bit in bits:
        left, right = cursor
        cursor = left if bit == "0" else right
        if isinstance(cursor, str):
            found.append(cursor)
            cursor = tree
    return "".join(found)
