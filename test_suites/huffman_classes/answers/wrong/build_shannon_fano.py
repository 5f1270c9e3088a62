# base: model
# fails: build_huffman.optimal, build_huffman.growth
# mistake: shannon-fano

from itertools import accumulate


def build_huffman(freq_list):
    pairs = sorted(freq_list, key=lambda pair: -pair[1])
    if len(pairs) == 1:
        return HuffmanTree(pairs[0][1], pairs[0][0])
    *heads, total = accumulate(count for _, count in pairs)
    gaps = [abs(total - 2 * head) for head in heads]
    cut = gaps.index(min(gaps)) + 1
    return HuffmanTree(0, None, build_huffman(pairs[:cut]), build_huffman(pairs[cut:]))
