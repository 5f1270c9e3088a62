"""The misconceptions that the program's files can show."""

from collections.abc import Callable

from grader import Answers
from reference.huffman import count_symbols, optimal_length
from test_suites.huffman.mistakes import ends_in_padding, make_mistake, text_mistakes, tree_mistakes
from test_suites.huffman.properties import require_prefix_free, require_symbols
from test_suites.huffman_program import tasks


@tasks.compress.mistake("bits-as-text")
def bits_as_text(data: bytes, answers: Answers) -> bool:
    """Your file takes about one byte for each bit of the code. How many bits fit in a byte?"""
    bits = optimal_length(count_symbols(data))
    return bool(bits <= answers.size <= bits + 4096)


@tasks.expand.mistake("line-ends-changed")
def line_ends_changed(data: bytes, answers: Answers) -> bool:
    """Only line ends come back wrong. Is one of your files opened as text, and not as bytes?"""
    return bool(answers.restored == data.replace(b"\r\n", b"\n").replace(b"\r", b"\n"))


def _code(data: bytes, answers: Answers) -> tuple[dict[int, int], dict[int, str]]:
    """Raises for a table with a fault other than its length, which no hint explains."""
    require_symbols(answers.code, counts := count_symbols(data))
    require_prefix_free(answers.code)
    return counts, answers.code


def _text(damage: Callable[[str], str], data: bytes, answers: Answers) -> bool:
    return bool(answers.restored.decode("latin-1") == damage(data.decode("latin-1")))


def _last_lost(data: bytes, answers: Answers) -> bool:
    """Padding can hide it: then the symbol is lost only when the bits fill their last byte."""
    is_padded = optimal_length(count_symbols(data)) % 8
    return bool(answers.restored == (data if is_padded else data[:-1]))


MISTAKES = [
    # A program's exceptions are not seen, so that mistake would have nothing to go by.
    *(m for m in tree_mistakes(tasks.table, _code) if m.name != "compares-trees"),
    make_mistake(tasks.table, "empty-word", lambda data, a: a.code == {data[0]: ""}, "one_symbol"),
    make_mistake(tasks.expand, "last-symbol-lost", _last_lost),
    make_mistake(
        tasks.expand, "padding-decoded", lambda data, a: ends_in_padding(a.restored, data)
    ),
    *text_mistakes(tasks.expand, _text),
]
