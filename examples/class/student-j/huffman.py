#!/usr/bin/python2


def char_count(text):
    counts = {}
    for c in text:
        if not counts.has_key(c):
            counts[c] = 0
        counts[c] += 1
    return counts


def build_huffman_tree(counts):
    nodes = [(n, c) for c, n in counts.iteritems()]
    while len(nodes) > 1:
        nodes.sort()
        a, b = nodes[0], nodes[1]
        print "merging", a, b
        nodes = nodes[2:] + [(a[0] + b[0], (a[1], b[1]))]
    return nodes[0][1]


def generate_hcode(tree, prefix=""):
    if isinstance(tree, basestring):
        return {tree: prefix or "0"}
    return dict(generate_hcode(tree[0], prefix + "0").items() +
                generate_hcode(tree[1], prefix + "1").items())


def compress(text, hcode):
    return "".join([hcode[c] for c in text])


def decompress(bits, tree):
    text, node = "", tree
    for i in xrange(len(bits)):
        if isinstance(node, tuple):
            node = node[int(bits[i])]
        if isinstance(node, basestring):
            text, node = text + node, tree
    return text
