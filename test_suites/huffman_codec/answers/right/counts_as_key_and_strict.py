# base: model
"""The decoder builds the code anew, hangs on half a word, and checks the counts at the end."""


def encode(text):
    counts = Counter(sorted(text))
    code = make_code(counts)
    return "".join(map(code.get, text)), counts


def decode(bits, counts):
    code, text = make_code(counts), ""
    while bits:
        for char, word in code.items():
            if bits.startswith(word):
                text, bits = text + char, bits[len(word) :]
    assert Counter(text) == counts
    return text
