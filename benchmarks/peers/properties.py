"""Five properties of a student's module on one text. Every peer is given these same five.

They are as fair as we can make them: any optimal tree passes, each function gets the reference's
inputs, and they cover changed arguments and unknown symbols.
"""

from reference import huffman as reference
from reference.codes import weighted_length

EXAMPLES = (
    "a",
    "abracadabra",
    "aaaaaaaabbbcdefgh",
    "a fast runner need never be afraid of the dark",
    " Room 101:\r\n\tcaf\xe9 costs 10\u20ac \n",
)
"""For the peers that use fixed examples. The empty text is tried as well."""


def _code(tree, path=""):
    if isinstance(tree, str):
        return [(tree, path or "0")]
    left, right = tree
    return _code(left, path + "0") + _code(right, path + "1")


def char_count(student, text):
    assert student.char_count(text) == reference.count_symbols(text)


def build_huffman_tree(student, text):
    if counts := reference.count_symbols(text):
        given = dict(counts)
        code = _code(student.build_huffman_tree(given))
        assert given == counts
        assert sorted(symbol for symbol, _ in code) == sorted(counts)
        assert weighted_length(dict(code), counts) == reference.optimal_length(counts)


def generate_hcode(student, text):
    if text:
        tree = reference.huffman_tree(reference.count_symbols(text))
        code = student.generate_hcode(tree)
        assert code == reference.code_from_tree(tree) or code == {tree: "1"}


def compress(student, text):
    code = reference.code_from_tree(reference.huffman_tree(reference.count_symbols(text + "ab")))
    given = dict(code)
    assert student.compress(text, given) == reference.encode(text, code)
    assert given == code
    try:
        student.compress(text + "a", {symbol: code[symbol] for symbol in code if symbol != "a"})
    except Exception:
        return
    raise AssertionError("a symbol without a codeword must raise")


def decompress(student, text):
    tree = reference.huffman_tree(reference.count_symbols(text or "ab"))
    assert student.decompress(reference.encode(text, reference.code_from_tree(tree)), tree) == text


PROPERTIES = (char_count, build_huffman_tree, generate_hcode, compress, decompress)


def on_examples(student, property):
    for text in ("", *EXAMPLES):
        property(student, text)
