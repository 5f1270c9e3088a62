# base: model
# fails: encode.optimal, decode.round_trip
# mistake: compares-trees

import heapq


def make_code(counts):
    heap = [(count, {char: ""}) for char, count in counts.items()]
    heapq.heapify(heap)
    while len(heap) > 1:
        pair = heapq.heappop(heap), heapq.heappop(heap)
        words = {c: bit + w for bit, (_, code) in zip("01", pair) for c, w in code.items()}
        heapq.heappush(heap, (pair[0][0] + pair[1][0], words))
    return {char: word or "0" for _, code in heap for char, word in code.items()}
