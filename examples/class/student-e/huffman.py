import heapq


def char_count(text):
    result = {}
    for letter in text:
        result[letter] = result.get(letter, 0) + 1
    return result


def build_huffman_tree(counts):
    pq = []
    for letter, n in counts.items():
        heapq.heappush(pq, (n, letter))
    while len(pq) > 1:
        n1, first = heapq.heappop(pq)
        n2, second = heapq.heappop(pq)
        heapq.heappush(pq, (n1 + n2, (first, second)))
    return pq[0][1]


def generate_hcode(tree):
    result = {}

    def go(subtree, code):
        if isinstance(subtree, tuple):
            go(subtree[0], code + "0")
            go(subtree[1], code + "1")
        else:
            result[subtree] = code or "0"

    go(tree, "")
    return result


def compress(text, hcode):
    encoded = ""
    for letter in text:
        encoded += hcode[letter]
    return encoded


def decompress(bits, tree):
    if not isinstance(tree, tuple):
        return tree * len(bits)
    decoded = ""
    current = tree
    for bit in bits:
        current = current[1] if bit == "1" else current[0]
        if not isinstance(current, tuple):
            decoded += current
            current = tree
    return decoded
