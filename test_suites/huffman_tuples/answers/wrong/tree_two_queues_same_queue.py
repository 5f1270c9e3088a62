# base: model
# fails: build_huffman_tree.optimal
"""Wrong only when the lightest leaf ties with a merged tree and the next leaf is heavier."""


def build_huffman_tree(counts):
    old, new = sorted(counts.items(), key=lambda entry: entry[1]), []

    def lightest():
        return (old if old and (not new or old[0][1] <= new[0][1]) else new).pop(0)

    while len(old) + len(new) > 1:
        if len(old) > 1 and new and old[0][1] == new[0][1]:
            (left, m), (right, n) = old.pop(0), old.pop(0)
        else:
            (left, m), (right, n) = lightest(), lightest()
        new.append(((left, right), m + n))
    return lightest()[0]
