# base: model
# fails: build_huffman_tree.optimal
# mistake: shannon-fano


def build_huffman_tree(counts):
    light, heavy = {}, dict(sorted(counts.items(), key=lambda item: (item[1], item[0])))
    if len(heavy) == 1:
        return heavy.popitem()[0]
    gap = sum(counts.values())
    for char in list(heavy):
        if abs(gap - 2 * counts[char]) >= abs(gap):
            break
        gap -= 2 * counts[char]
        light[char] = heavy.pop(char)
    return build_huffman_tree(light), build_huffman_tree(heavy)
