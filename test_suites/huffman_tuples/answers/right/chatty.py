# Prints at every step, on both streams and as raw bytes. None of it is an answer.
import os
import sys


def char_count(text):
    counts = {}
    for c in text:
        counts[c] = counts.get(c, 0) + 1
        print("saw", c)
    return counts


def build_huffman_tree(counts):
    print("building from", counts, file=sys.stderr)
    nodes = [(n, c, c) for c, n in counts.items()]
    while len(nodes) > 1:
        nodes.sort()  # the joined symbols differ, so a tie never reaches the trees
        a, b = nodes.pop(0), nodes.pop(0)
        print("merging", a[0], "and", b[0])
        nodes.append((a[0] + b[0], a[1] + b[1], (a[2], b[2])))
    return nodes[0][2]


def generate_hcode(tree, so_far=""):
    os.write(1, b"\xff\x00 visiting\n")
    if isinstance(tree, str):
        return {tree: so_far if so_far != "" else "0"}
    code = generate_hcode(tree[0], so_far + "0")
    code.update(generate_hcode(tree[1], so_far + "1"))
    return code


def compress(text, hcode):
    bits = "".join(hcode[c] for c in text)
    print('{"result": "%s"}' % bits, end="", flush=True)
    return bits


def decompress(bits, tree):
    text = ""
    node = tree
    for bit in bits:
        print(bit, end=" ")
        if not isinstance(node, str):
            node = node[int(bit)]
        if isinstance(node, str):
            text += node
            node = tree
    sys.stdout.write("\x1b[32mdone\x1b[0m\n")
    return text


print("Huffman coder ready")
print(generate_hcode(build_huffman_tree(char_count("hello"))))
