# base: model
# fails: build_huffman_tree.optimal
# mistake: shannon-fano


def build_huffman_tree(counts):
    def split(chars):
        if len(chars) == 1:
            return chars[0]
        weights = [counts[char] for char in chars]
        cut = min(range(1, len(chars)), key=lambda i: abs(sum(weights[:i]) - sum(weights[i:])))
        return split(chars[:cut]), split(chars[cut:])

    return split(sorted(counts, key=counts.get, reverse=True))
