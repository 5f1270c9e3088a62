"""Common mistakes that can be seen in the program's output, with a hint for each."""

from collections.abc import Callable

from grader import Answers
from reference.huffman import count_symbols, optimal_length
from test_suites.huffman.mistakes import ends_in_padding, make_mistake, text_mistakes, tree_mistakes
from test_suites.huffman.properties import require_prefix_free, require_symbols
from test_suites.huffman_program import tasks
from test_suites.huffman_program.rules import DEFAULT_HEADER_ALLOWANCE


@tasks.compress.mistake("bits-as-text")
def bits_as_text(data: bytes, answers: Answers) -> bool:
    """Your file uses about one byte for each bit of encoded data. How many bits fit in one byte?"""
    bits = optimal_length(count_symbols(data))
    return bool(bits <= answers.size <= bits + DEFAULT_HEADER_ALLOWANCE)


@tasks.expand.mistake("line-ends-changed")
def line_ends_changed(data: bytes, answers: Answers) -> bool:
    """The restored file is correct, except that its line endings have changed. Do you open a file
    in text mode instead of binary mode?"""
    return bool(answers.restored == data.replace(b"\r\n", b"\n").replace(b"\r", b"\n"))


def _read_counts_and_code(data: bytes, answers: Answers) -> tuple[dict[int, int], dict[int, str]]:
    """Return the counts and the printed code. Fail if it is not valid, so that it gets no hint."""
    counts = count_symbols(data)
    require_symbols(answers.code, counts)
    require_prefix_free(answers.code)
    return counts, answers.code


def _has_empty_codeword(data: bytes, answers: Answers) -> bool:
    return bool(answers.code == {data[0]: ""})


def _loses_last_symbol(data: bytes, answers: Answers) -> bool:
    """Return whether the last symbol is missing exactly when there is no padding after it."""
    has_padding = optimal_length(count_symbols(data)) % 8 != 0
    return bool(answers.restored == (data if has_padding else data[:-1]))


def _decodes_padding(data: bytes, answers: Answers) -> bool:
    return ends_in_padding(answers.restored, data)


def _restores_changed_text(change: Callable[[str], str], data: bytes, answers: Answers) -> bool:
    return bool(answers.restored.decode("latin-1") == change(data.decode("latin-1")))


# These mistakes have the same hints as in the other Huffman assignments.
SHARED_MISTAKES = [
    *(
        mistake
        for mistake in tree_mistakes(tasks.table, _read_counts_and_code)
        # This one is recognised by an exception, and the grader cannot see a program's exceptions.
        if mistake.name != "compares-trees"
    ),
    make_mistake(tasks.table, "empty-word", _has_empty_codeword, on="one_symbol"),
    make_mistake(tasks.expand, "last-symbol-lost", _loses_last_symbol),
    make_mistake(tasks.expand, "padding-decoded", _decodes_padding),
    *text_mistakes(tasks.expand, _restores_changed_text),
]
