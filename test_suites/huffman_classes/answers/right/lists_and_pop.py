"""Plain lists for queues, ties to the merged tree, and the caller's list sorted in place."""


class HuffmanTree:
    def __init__(self, freq=0, char=None, left=None, right=None):
        self.freq, self.char, self.left, self.right = freq, char, left, right
        if left is not None:
            self.freq, self.char = left.freq + right.freq, "$"


class HuffmanHeap:
    def __init__(self, sorted_leaves):
        self.old, self.new = sorted_leaves, []

    def enqueue(self, tree):
        self.new.append(tree)

    def dequeue(self):
        if len(self.old) == 0:
            return self.new.pop(0)
        if len(self.new) == 0 or self.old[0].freq < self.new[0].freq:
            return self.old.pop(0)
        return self.new.pop(0)

    def __len__(self):
        return len(self.old + self.new)


def count_characters(lines):
    text = "".join(lines)
    return {char: text.count(char) for char in sorted(set(text))}.items()


def build_huffman(freq_list):
    freq_list.sort(key=lambda pair: pair[1])
    for _, count in freq_list:
        assert type(count) is int
    heap = HuffmanHeap([HuffmanTree(count, char) for char, count in freq_list])
    for _ in range(len(freq_list) - 1):
        lighter, heavier = heap.dequeue(), heap.dequeue()
        heap.enqueue(HuffmanTree(0, None, heavier, lighter))
    print("built a tree of", len(freq_list))
    return heap.dequeue()


def build_codec(tree):
    codec = {}
    tree.word = ""
    pending = [tree]
    while pending:
        node = pending.pop()
        if node.left is None:
            codec[node.char] = node.word or "0"
        else:
            node.left.word, node.right.word = node.word + "0", node.word + "1"
            pending += [node.left, node.right]
    return codec


def encode(lines, codec):
    return tuple(line.translate(str.maketrans(codec)) for line in lines)


def decode(encoded_lines, codec):
    lines = []
    for bits in encoded_lines:
        line = ""
        while bits:
            char = next(char for char in codec if bits.startswith(codec[char]))
            line, bits = line + char, bits[len(codec[char]) :]
        lines.append(line)
    return lines
