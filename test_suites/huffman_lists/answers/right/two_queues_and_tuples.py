# Tuples stand for lists, the heavier tree goes left, and the leaves come level by level.
from collections import OrderedDict, deque


def huffman(seq, frq):
    leaves, merged = deque(sorted(zip(frq, seq))), deque()

    def take():
        if merged and (not leaves or merged[0][0] <= leaves[0][0]):
            return merged.popleft()
        return leaves.popleft()

    for _ in seq[1:]:
        light, heavy = take(), take()
        merged.append((light[0] + heavy[0], (heavy[1], light[1])))
    return merged[0][1]


def codesd(tree):
    code, queue = OrderedDict(), deque([(tree, "")])
    while queue:
        node, path = queue.popleft()
        if type(node) is list:
            queue.extend(zip(node, (path + "0", path + "1")))
        else:
            code[node] = path
    return code


def codes(tree):
    return sum(codesd(tree).items(), ())
