"""What each class and function must do, and what that is worth."""

from typing import Any

from grader import Answers, expect, fail
from test_suites.huffman import properties
from test_suites.huffman.rules import (
    accepts_empty,
    checks_one_symbol,
    checks_single_leaf,
    rejects_empty,
)
from test_suites.huffman_classes import cases, growth, heap, trees
from test_suites.huffman_classes.rules import Rules
from test_suites.huffman_classes.tasks import (
    build_codec,
    build_huffman,
    count_characters,
    decode,
    encode,
    huffman_heap,
    huffman_tree,
)
from test_suites.huffman_classes.trees import Plain

Lines = list[str]
Pairs = list[tuple[str, int]]
Codec = dict[str, str]


@huffman_tree.check(points=2, cases=cases.leaves)
def leaf(tree: Plain, answers: Answers) -> None:
    """A leaf keeps its freq and its char, and has no children."""
    trees.require_tree(answers.tree)
    expect(answers.tree, equals=tree, message="The leaf's [freq, char] is wrong.")


@huffman_tree.check(points=1, cases=[([],)])
def defaults(nothing: Plain, answers: Answers) -> None:
    """Every argument has its default."""
    trees.require_tree(answers.tree)
    expect(answers.tree, equals=[0, None], message="The [freq, char] of HuffmanTree() is wrong.")


@huffman_tree.check(points=2)
def children(tree: Plain, answers: Answers) -> None:
    """An inner node keeps its children, each on its own side."""
    kept = trees.shape(answers.tree)
    expect(kept, equals=trees.shape(tree), message="The leaves are not where they were put.")


@huffman_tree.check(points=3, name="sum")
def sums_its_children(tree: Plain, answers: Answers) -> None:
    """The freq of an inner node is the sum of its children's."""
    trees.require_tree(answers.tree)
    expect(answers.tree[0], equals=tree[0], message="The node's freq is wrong.")


def _same_counts(pairs: Pairs, expected: Pairs) -> None:
    if len(counts := dict(pairs)) < len(pairs):
        fail("A character has more than one pair.")
    expect(counts, equals=dict(expected), message="The counts are wrong.")


@count_characters.check(points=7)
def exact(lines: Lines, pairs: Pairs, expected: Pairs) -> None:
    """Every character of every line is counted exactly."""
    _same_counts(pairs, expected)


lines_unchanged = count_characters.leaves_arguments_alone(points=1)


@count_characters.check(
    points=1, name="empty", cases=[(lines,) for lines in cases.EMPTY_LINES], when=accepts_empty
)
def no_counts(lines: Lines, pairs: Pairs, expected: Pairs) -> None:
    """An empty line, or an empty list, adds no counts."""
    _same_counts(pairs, expected)


@count_characters.check(
    points=1, name="one_symbol", cases=[(["a"],), (["bbb", "bb"],)], when=checks_one_symbol
)
def one_count(lines: Lines, pairs: Pairs, expected: Pairs) -> None:
    """Lines that repeat one character are counted too."""
    _same_counts(pairs, expected)


def _judge_heap(measure: bool, answers: Answers) -> None:
    if not answers.wrong:
        return
    given, held = answers.wrong
    if measure:
        expect(given, equals=len(held), message="len does not count the trees in the heap.")
    trees.require_tree(given)
    weights = sorted(tree[0] for tree in held)
    fault = "a lighter one is waiting" if given in held else "the heap does not hold that tree"
    fail(
        f"dequeue gave a tree of freq {given[0]!a:.40}, but {fault}. It holds {weights!a:.200}.",
        expected=f"a tree of freq {weights[0]}",
    )


@huffman_heap.check(points=12)
def lightest_first(leaves: Any, operations: Any, measure: bool, answers: Answers) -> None:
    """Each dequeue takes out a lightest tree, whatever came before."""
    _judge_heap(measure, answers)


@huffman_heap.check(points=4, cases=heap.length_cases)
def length(leaves: Any, operations: Any, measure: bool, answers: Answers) -> None:
    """len gives the number of trees in the heap."""
    _judge_heap(measure, answers)


@huffman_heap.check(points=1, name="empty", cases=heap.edge_cases([]), when=accepts_empty)
def no_leaves(leaves: Any, operations: Any, measure: bool, answers: Answers) -> None:
    """A heap can begin with no leaves."""
    _judge_heap(measure, answers)


@huffman_heap.check(points=1, name="one_symbol", cases=heap.edge_cases([3]), when=checks_one_symbol)
def one_leaf(leaves: Any, operations: Any, measure: bool, answers: Answers) -> None:
    """A heap can begin with one leaf."""
    _judge_heap(measure, answers)


@build_huffman.check(points=5)
def valid(freq_list: Pairs, answers: Answers) -> None:
    """Each inner node has two children, and each character is a leaf once."""
    properties.read_tree_code(trees.shape(answers.tree), dict(freq_list))


@build_huffman.check(points=2)
def freqs(freq_list: Pairs, answers: Answers) -> None:
    """The freq of a leaf is its count, and that of an inner node the sum of its children's."""
    properties.read_tree_code(shape := trees.shape(answers.tree), weights := dict(freq_list))
    if answers.tree != (right := trees.weighed(shape, weights)):
        fail("A node's freq is wrong.", expected=ascii(right))


@build_huffman.check(points=14)
def optimal(freq_list: Pairs, answers: Answers) -> None:
    """The tree has the smallest possible weighted length."""
    weights = dict(freq_list)
    properties.require_optimal(
        properties.read_tree_code(trees.shape(answers.tree), weights), weights
    )


@build_huffman.check(points=10, name="growth", cases=growth.cases, when=growth.can_be_measured)
def grows_slowly(freq_list: Pairs, counted: bool, answers: Answers) -> None:
    """An optimal tree for n symbols takes O(n log n) steps, and not O(n^2)."""
    growth.require_none(answers.overrun)


pairs_unchanged = build_huffman.leaves_arguments_alone(points=1)


@build_huffman.check(
    points=2, name="one_symbol", cases=[([("a", 1)],), ([("b", 5)],)], when=checks_one_symbol
)
def lone_leaf(freq_list: Pairs, answers: Answers, rules: Rules) -> None:
    """One symbol gives the smallest tree."""
    [(char, count)] = freq_list
    trees.require_tree(tree := answers.tree)
    if rules.dummy_leaf and len(tree) == 3 and [count, char] in tree[1:]:
        for child in tree[1:]:
            trees.require_tree(child)
            if len(child) == 3:
                fail("A lone symbol stands beside one dummy leaf at most.")
        return
    expect(tree, equals=[count, char], message="The tree for one symbol is its leaf.")


@build_codec.check(points=4)
def prefix_free(tree: Plain, codec: Codec, expected: Codec) -> None:
    """Each leaf, and nothing else, has a word, and no word is the start of another."""
    properties.require_symbols(codec, expected)
    properties.require_prefix_free(codec)


@build_codec.check(points=6)
def paths(tree: Plain, codec: Codec, expected: Codec) -> None:
    """Each word is the path to its leaf: 0 for left, 1 for right."""
    expect(codec, equals=expected, message="The words are not the paths.")


tree_unchanged = build_codec.leaves_arguments_alone(points=1)


@build_codec.check(
    points=1, name="one_symbol", cases=[([1, "a"],), ([5, "b"],)], when=checks_single_leaf
)
def lone_word(tree: Plain, codec: Codec, expected: Codec, rules: Rules) -> None:
    """A tree that is a single leaf has a word too."""
    if not (rules.zero_bits and codec == {tree[1]: ""}):
        expect(codec, equals=expected, message="The word of a lone symbol is '0'.")


@encode.check(points=5)
def joined(lines: Lines, codec: Codec, bits: Lines, expected: Lines) -> None:
    """Each line becomes the words of its characters, joined."""
    expect(bits, equals=expected, message="The bits are wrong.")


encode_changes_nothing = encode.leaves_arguments_alone(points=1)
empty_refused = encode.raises(
    "empty",
    "An empty list of lines raises an exception.",
    points=1,
    cases=cases.empty(cases.lines_and_codec)[:1],
    when=rejects_empty,
)


@encode.check(points=1, name="empty", cases=cases.empty(cases.lines_and_codec), when=accepts_empty)
def no_bits(lines: Lines, codec: Codec, bits: Lines, expected: Lines) -> None:
    """An empty line stays an empty line, and an empty list an empty list."""
    expect(bits, equals=expected, message="The bits are wrong.")


@encode.check(
    points=1,
    name="one_symbol",
    cases=cases.one_symbol(cases.lines_and_codec),
    when=checks_one_symbol,
)
def one_word(lines: Lines, codec: Codec, bits: Lines, expected: Lines) -> None:
    """Lines that repeat one character can be encoded."""
    expect(bits, equals=expected, message="The bits are wrong.")


@decode.check(points=7, name="lines")
def decoded(bits: Lines, codec: Codec, lines: Lines, expected: Lines) -> None:
    """Each line is the one that its bits spell."""
    expect(lines, equals=expected, message="The lines are wrong.")


decode_changes_nothing = decode.leaves_arguments_alone(points=1)


@decode.check(points=1, name="empty", cases=cases.empty(cases.bits_and_codec), when=accepts_empty)
def no_text(bits: Lines, codec: Codec, lines: Lines, expected: Lines) -> None:
    """An empty line stays an empty line, and an empty list an empty list."""
    expect(lines, equals=expected, message="The lines are wrong.")


@decode.check(
    points=1,
    name="one_symbol",
    cases=cases.one_symbol(cases.bits_and_codec),
    when=checks_one_symbol,
)
def one_character(bits: Lines, codec: Codec, lines: Lines, expected: Lines) -> None:
    """Lines that repeat one character come back, also under a codec of one word."""
    expect(lines, equals=expected, message="The lines are wrong.")
