"""What each subcommand must do, and what that is worth."""

from collections import Counter
from collections.abc import Callable

from grader import Answers, expect, fail
from reference.codes import entropy
from test_suites.huffman import properties
from test_suites.huffman.rules import accepts_empty, checks_one_symbol, rejects_empty
from test_suites.huffman_program import cases
from test_suites.huffman_program.rules import Rules
from test_suites.huffman_program.tasks import compress, expand, table

_EMPTY = [(b"",)]


def _with_table(applies: Callable[[Rules], bool] = lambda _: True) -> Callable[[Rules], bool]:
    return lambda rules: rules.table and applies(rules)


def _code(data: bytes, answers: Answers, rules: Rules) -> dict[int, str]:
    code: dict[int, str] = answers.code
    properties.require_symbols(code, cases.symbols(data, rules))
    properties.require_prefix_free(code)
    return code


@table.check(points=10, when=_with_table())
def prefix_free(data: bytes, answers: Answers, rules: Rules) -> None:
    """The table has a word for each byte value in the file, and no word starts another."""
    _code(data, answers, rules)


@table.check(points=18, when=_with_table())
def optimal(data: bytes, answers: Answers, rules: Rules) -> None:
    """No prefix-free code takes fewer bits for the file."""
    properties.require_optimal(_code(data, answers, rules), cases.symbols(data, rules))


@table.check(points=1, name="empty", cases=_EMPTY, when=_with_table(accepts_empty))
def no_lines(data: bytes, answers: Answers, rules: Rules) -> None:
    """An empty file has an empty table."""
    if answers.code.keys() - cases.symbols(data, rules):
        fail("An empty file has no byte values.", expected="''", actual=ascii(answers.printed))


@table.check(
    points=1, name="one_symbol", cases=cases.one_symbol, when=_with_table(checks_one_symbol)
)
def lone_word(data: bytes, answers: Answers, rules: Rules) -> None:
    """A file that repeats one byte has a table too."""
    if rules.end_marker:
        properties.require_optimal(_code(data, answers, rules), cases.symbols(data, rules))
    else:
        properties.require_one_symbol_code(answers.code, data[0], rules)


def _require_small(data: bytes, size: int, rules: Rules) -> None:
    payload = (cases.payload_bits(data, rules) + 7) // 8
    if size > (most := payload + rules.header_allowance):
        fail(
            f"compressed.bin is too large. An optimal code's bits, eight to a byte, take "
            f"{payload:,} bytes, and a header may take {rules.header_allowance:,} more.",
            expected=f"at most {most:,} bytes",
            actual=f"{size:,} bytes",
        )


@compress.check(points=23)
def size(data: bytes, answers: Answers, rules: Rules) -> None:
    """The compressed file is no larger than an optimal code's bits and a header."""
    _require_small(data, answers.size, rules)
    # No format holds random letters in less than their entropy, so a stub earns nothing here.
    if len(data) == cases.NOISE_BYTES:
        least = int(0.95 * entropy(Counter(data)) * len(data) / 8)
        if answers.size < least:
            fail(
                "compressed.bin is too small to hold all of the original.",
                expected=f"at least {least:,} bytes",
                actual=f"{answers.size:,} bytes",
            )


@compress.check(points=1, name="empty", cases=_EMPTY, when=accepts_empty)
def header_alone(data: bytes, answers: Answers, rules: Rules) -> None:
    """An empty file can be compressed."""
    _require_small(data, answers.size, rules)


@compress.check(points=1, name="empty", cases=[(b"ab",), *_EMPTY], when=rejects_empty)
def empty_refused(data: bytes, answers: Answers, rules: Rules) -> None:
    """An empty file, and no other, is refused with a non-zero exit status."""
    if data:
        _require_small(data, answers.size, rules)
    elif (status := answers.compressed["status"] or 0) <= 0:
        actual = "a crash" if status else "exit status 0"
        fail("It did not refuse the file.", expected="a non-zero exit status", actual=actual)


@compress.check(points=1, name="one_symbol", cases=cases.one_symbol, when=checks_one_symbol)
def one_bit_each(data: bytes, answers: Answers, rules: Rules) -> None:
    """A file that repeats one byte can be compressed."""
    _require_small(data, answers.size, rules)


def _require_restored(data: bytes, restored: bytes) -> None:
    sizes = f"Its {len(restored):,} bytes should be {len(data):,}. " * (len(restored) != len(data))
    expect(
        restored, equals=data, message=f"restored.bin differs from original.bin. {sizes}".strip()
    )


@expand.check(points=41)
def round_trip(data: bytes, answers: Answers) -> None:
    """From the compressed file alone, in a new folder, expand restores every byte."""
    _require_restored(data, answers.restored)


@expand.check(points=2, name="empty", cases=_EMPTY, when=accepts_empty)
def nothing_back(data: bytes, answers: Answers) -> None:
    """An empty file comes back."""
    _require_restored(data, answers.restored)


@expand.check(points=2, name="one_symbol", cases=cases.one_symbol, when=checks_one_symbol)
def one_byte_back(data: bytes, answers: Answers) -> None:
    """A file that repeats one byte comes back."""
    _require_restored(data, answers.restored)
