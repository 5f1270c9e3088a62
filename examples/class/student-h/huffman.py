print("=== Huffman compressor ===")


def char_count(text):
    table = {}
    for character in text:
        table.setdefault(character, 0)
        table[character] += 1
    print("counts:", table)
    return table


def build_huffman_tree(counts):
    trees = list(counts.items())
    while len(trees) > 1:
        trees = sorted(trees, key=lambda pair: pair[1])
        joined = (trees[0][0], trees[1][0])
        trees = [(joined, trees[0][1] + trees[1][1])] + trees[2:]
    return trees[0][0]


def generate_hcode(tree, so_far=""):
    if isinstance(tree, str):
        return {tree: so_far or "0"}
    table = {}
    for digit in (0, 1):
        table.update(generate_hcode(tree[digit], so_far + str(digit)))
    return table


def compress(text, hcode):
    bits = "".join(hcode[character] for character in text)
    print(len(text), "characters became", len(bits), "bits")
    return bits


def decompress(bits, tree):
    if isinstance(tree, str):
        tree = (tree, tree)
    message = ""
    branch = tree
    for digit in bits:
        branch = branch[int(digit)]
        if isinstance(branch, str):
            message = message + branch
            branch = tree
    return message


line = input("Type a message: ")
print(compress(line, generate_hcode(build_huffman_tree(char_count(line)))))
