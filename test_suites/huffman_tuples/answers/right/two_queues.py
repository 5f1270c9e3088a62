from collections import OrderedDict, deque


def char_count(text):
    counts = OrderedDict()
    for ch in text:
        counts.setdefault(ch, 0)
        counts[ch] += 1
    return counts


def take(old, new):
    if not old or (new and new[0][1] <= old[0][1]):
        return new.popleft()
    return old.popleft()


def build_huffman_tree(counts):
    old = deque(sorted(counts.items(), key=lambda item: item[1]))
    new = deque()
    while len(old) + len(new) > 1:
        a, a_count = take(old, new)
        b, b_count = take(old, new)
        new.append(((a, b), a_count + b_count))
    return take(old, new)[0]


def generate_hcode(tree):
    code = OrderedDict()
    queue = deque([(tree, "")])
    while queue:
        node, path = queue.popleft()
        if isinstance(node, str):
            code[node] = path if path else "0"
            continue
        for bit, child in enumerate(node):
            queue.append((child, f"{path}{bit}"))
    return code


def compress(text, hcode):
    words = deque()
    for ch in reversed(text):
        words.appendleft(hcode[ch])
    return "".join(words)


def decompress(bits, tree):
    if isinstance(tree, str):
        return len(bits) * tree
    waiting = deque(bits)
    text = ""
    while waiting:
        node = tree
        while not isinstance(node, str):
            node = node[int(waiting.popleft())]
        text += node
    return text
