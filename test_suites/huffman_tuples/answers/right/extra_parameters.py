def char_count(text, counts=None):
    if counts is None:
        counts = {}
    for letter in text:
        counts[letter] = counts[letter] + 1 if letter in counts else 1
    return counts


def build_huffman_tree(char_count_dict, verbose=False):
    queue = dict(char_count_dict)
    while len(queue) > 1:
        a = min(queue, key=queue.get)
        a_count = queue.pop(a)
        b = min(queue, key=queue.get)
        queue[(a, b)] = a_count + queue.pop(b)
        if verbose:
            print(queue)
    return queue.popitem()[0]


def generate_hcode(huff_tree, prefix="", code=None):
    code = {} if code is None else code
    if isinstance(huff_tree, str):
        code[huff_tree] = prefix or "1"
    else:
        generate_hcode(huff_tree[0], prefix + "0", code)
        generate_hcode(huff_tree[1], prefix + "1", code)
    return code


def compress(message, codebook, /, *, separator=""):
    return separator.join(codebook[letter] for letter in message)


def decompress(stream, root, start=0, **options):
    if isinstance(root, str):
        return root * (len(stream) - start)
    letters = {word: letter for letter, word in generate_hcode(root).items()}
    message = ""
    for end in range(start + 1, len(stream) + 1):
        if stream[start:end] in letters:
            message += letters[stream[start:end]]
            start = end
    return message
