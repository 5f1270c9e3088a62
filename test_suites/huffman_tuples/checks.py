"""What each function must do, and what that is worth."""

from grader import Answers, expect, fail
from reference.huffman import Tree, count_symbols
from test_suites.huffman import properties
from test_suites.huffman.inputs import one_symbol_texts
from test_suites.huffman.rules import (
    Rules,
    accepts_empty,
    checks_bare_leaf,
    checks_one_symbol,
    rejects_empty,
)
from test_suites.huffman_tuples import cases
from test_suites.huffman_tuples.tasks import (
    build_huffman_tree,
    char_count,
    compress,
    decompress,
    generate_hcode,
    pipeline,
)

Counts = dict[str, int]
Code = dict[str, str]


@char_count.check(points=8)
def exact(text: str, counts: Counts, expected: Counts) -> None:
    """Every character is counted exactly."""
    expect(counts, equals=expected, message="The counts are wrong.")


@char_count.check(points=1, name="empty", cases=[("",)], when=accepts_empty)
def no_counts(text: str, counts: Counts, expected: Counts) -> None:
    """An empty text has no counts."""
    expect(counts, equals=expected, message="The counts are wrong.")


@char_count.check(points=1, name="one_symbol", cases=one_symbol_texts, when=checks_one_symbol)
def one_count(text: str, counts: Counts, expected: Counts) -> None:
    """A text that repeats one character is counted too."""
    expect(counts, equals=expected, message="The counts are wrong.")


@build_huffman_tree.check(points=8)
def valid(counts: Counts, tree: object) -> None:
    """The tree is made of pairs, and has each symbol as a leaf once."""
    properties.tree_code(tree, counts)


@build_huffman_tree.check(points=18)
def optimal(counts: Counts, tree: object) -> None:
    """The tree has the smallest possible weighted length."""
    properties.require_optimal(properties.tree_code(tree, counts), counts)


counts_unchanged = build_huffman_tree.leaves_arguments_alone(points=2)


@build_huffman_tree.check(
    points=2, name="one_symbol", cases=[({"a": 1},), ({"b": 5},)], when=checks_one_symbol
)
def lone_leaf(counts: Counts, tree: object, rules: Rules) -> None:
    """One symbol gives the smallest tree."""
    properties.require_one_symbol_tree(tree, next(iter(counts)), rules)


@generate_hcode.check(points=4)
def complete(tree: Tree, hcode: Code, expected: Code) -> None:
    """Each leaf, and nothing else, has a word of 0s and 1s."""
    properties.require_symbols(hcode, expected)
    properties.require_codewords(hcode)


@generate_hcode.check(points=4)
def prefix_free(tree: Tree, hcode: Code, expected: Code) -> None:
    """No word is the start of another."""
    properties.require_symbols(hcode, expected)
    properties.require_prefix_free(hcode)


@generate_hcode.check(points=6)
def paths(tree: Tree, hcode: Code, expected: Code) -> None:
    """Each word is the path to its leaf: 0 for left, 1 for right."""
    expect(hcode, equals=expected, message="The words are not the paths.")


@generate_hcode.check(points=1, name="one_symbol", cases=[("a",), ("b",)], when=checks_bare_leaf)
def lone_word(leaf: str, hcode: Code, rules: Rules) -> None:
    """A tree that is a single leaf has a word too."""
    properties.require_one_symbol_code(hcode, leaf, rules)


@compress.check(points=9)
def joined(text: str, hcode: Code, bits: str, expected: str) -> None:
    """The bits are the words of the text's characters, joined."""
    expect(bits, equals=expected, message="The bits are wrong.")


unknown_symbol = compress.raises(
    "unknown_symbol",
    "A character that has no word raises an exception.",
    points=2,
    cases=cases.unknown_symbols,
)
code_unchanged = compress.leaves_arguments_alone(points=2)
empty_refused = compress.raises(
    "empty",
    "An empty text raises an exception.",
    points=1,
    cases=cases.empty(cases.text_and_code),
    when=rejects_empty,
)


@compress.check(points=1, name="empty", cases=cases.empty(cases.text_and_code), when=accepts_empty)
def no_bits(text: str, hcode: Code, bits: str, expected: str, rules: Rules) -> None:
    """An empty text can be compressed."""
    if not (rules.empty == "one_bit" and bits in ("0", "1")):
        expect(bits, equals=expected, message="The bits are wrong.")


@compress.check(
    points=1, name="one_symbol", cases=cases.one_symbol(cases.text_and_code), when=checks_one_symbol
)
def one_word(text: str, hcode: Code, bits: str, expected: str) -> None:
    """A text that repeats one character can be compressed."""
    expect(bits, equals=expected, message="The bits are wrong.")


@decompress.check(points=13, name="text")
def decoded(bits: str, tree: Tree, text: str, expected: str) -> None:
    """The text is the one that the bits spell."""
    expect(text, equals=expected, message="The text is wrong.")


@decompress.check(
    points=1, name="empty", cases=cases.empty(cases.bits_and_tree), when=accepts_empty
)
def no_text(bits: str, tree: Tree, text: str, expected: str) -> None:
    """The bits of an empty text give an empty text."""
    expect(text, equals=expected, message="The text is wrong.")


@decompress.check(
    points=1, name="one_symbol", cases=cases.one_symbol(cases.bits_and_tree), when=checks_one_symbol
)
def one_character(bits: str, tree: Tree, text: str, expected: str) -> None:
    """A text that repeats one character comes back."""
    expect(text, equals=expected, message="The text is wrong.")


@pipeline.check(points=4, name="prefix_free")
def own_code_is_prefix_free(text: str, answers: Answers, rules: Rules) -> None:
    """Your functions together make a prefix-free code for a text."""
    properties.require_symbols(answers.hcode, dict.fromkeys(text + rules.end_marker))
    properties.require_prefix_free(answers.hcode)


@pipeline.check(points=5, name="optimal")
def own_bits_are_fewest(text: str, answers: Answers, rules: Rules) -> None:
    """Your functions together compress a text to the fewest bits."""
    properties.require_bits(answers.bits)
    counts = count_symbols(text + rules.end_marker)
    properties.require_optimal(answers.hcode, counts, len(answers.bits))


@pipeline.check(points=5)
def round_trip(text: str, answers: Answers) -> None:
    """Decompressing what you compressed gives the text back."""
    expect(answers.text, equals=text, message="The text did not come back.")


@pipeline.check(points=1, name="one_symbol", cases=one_symbol_texts, when=checks_one_symbol)
def lone_round_trip(text: str, answers: Answers, rules: Rules) -> None:
    """A text that repeats one character makes the round trip."""
    if rules.zero_bits and answers.bits == "":
        return  # only the count could bring the text back, and decompress is not given it
    if len(answers.bits) != (best := len(text + rules.end_marker)):
        fail(
            "Each character takes one bit.",
            expected="1 bit" if best == 1 else f"{best} bits",
            actual=ascii(answers.bits),
        )
    expect(answers.text, equals=text, message="The text did not come back.")
