"""What each function must do, and what that is worth."""

from grader import expect
from reference import ascii7, lz77
from reference.lz77 import LONGEST, WINDOW
from test_suites.huffman.properties import require_bits
from test_suites.lz77 import cases
from test_suites.lz77.tasks import bin_to_inter, inter_to_bin, lz_compress, lz_decompress, lz_ratio
from test_suites.lz77.tokens import (
    Tokens,
    require_bounds,
    require_greedy,
    require_spelling,
    require_tokens,
)


@lz_compress.check(points=6)
def lossless(text: str, window: int, longest: int, tokens: Tokens) -> None:
    """The tokens spell the text."""
    require_spelling(tokens, text)


@lz_compress.check(points=4)
def bounds(text: str, window: int, longest: int, tokens: Tokens) -> None:
    """Each match starts at most W back, and is 3 to L long."""
    require_bounds(tokens, text, window, longest)


@lz_compress.check(points=18)
def greedy(text: str, window: int, longest: int, tokens: Tokens, expected: Tokens) -> None:
    """At each place the token is a longest match, or a literal if there is none."""
    require_greedy(tokens, expected, text, window, longest)


@lz_compress.check(points=5, cases=cases.named)
def defaults(text: str, tokens: Tokens, expected: Tokens) -> None:
    """When W and L are left out, they are 4095 and 31."""
    require_greedy(tokens, expected, text, WINDOW, LONGEST)


@lz_compress.check(points=1, name="empty", cases=[("", WINDOW, LONGEST)])
def no_tokens(text: str, window: int, longest: int, tokens: Tokens) -> None:
    """An empty text has no tokens."""
    require_spelling(tokens, text)


@lz_compress.check(
    points=1,
    name="one_symbol",
    cases=[(*case.args, WINDOW, LONGEST) for case in cases.ONE_SYMBOL_TEXTS],
)
def run(text: str, window: int, longest: int, tokens: Tokens, expected: Tokens) -> None:
    """A text that repeats one character can be compressed."""
    require_greedy(tokens, expected, text, window, longest)


@lz_decompress.check(points=7, cases=cases.tokens_without_overlap)
def plain_matches(tokens: Tokens, text: str, expected: str) -> None:
    """The text is right when no match overlaps what it writes."""
    _require_text(text, expected)


@lz_decompress.check(points=10)
def any_matches(tokens: Tokens, text: str, expected: str) -> None:
    """The text is always right, even when a match overlaps what it writes."""
    _require_text(text, expected)


tokens_unchanged = lz_decompress.leaves_arguments_alone(points=2)


@lz_decompress.check(points=0.5, name="empty", cases=[([],)])
def no_text(tokens: Tokens, text: str, expected: str) -> None:
    """No tokens give an empty text."""
    _require_text(text, expected)


@lz_decompress.check(points=0.5, name="one_symbol", cases=cases.ONE_SYMBOL_TOKENS)
def text_of_a_run(tokens: Tokens, text: str, expected: str) -> None:
    """A text that repeats one character comes back."""
    _require_text(text, expected)


@inter_to_bin.check(points=4, name="literals", cases=cases.literals)
def literals_written(tokens: Tokens, bits: str) -> None:
    """A literal is written as 0, then its character in 7 bits."""
    _require_bits_of(tokens, bits)


@inter_to_bin.check(points=10, name="tokens")
def tokens_written(tokens: Tokens, bits: str) -> None:
    """Any tokens are written rightly: a match is 1, then back in 12 bits, then length in 5."""
    _require_bits_of(tokens, bits)


tokens_unchanged_by_writing = inter_to_bin.leaves_arguments_alone(points=2)


@inter_to_bin.check(points=0.5, name="empty", cases=[([],)])
def nothing_written(tokens: Tokens, bits: str) -> None:
    """No tokens give no bits."""
    _require_bits_of(tokens, bits)


@inter_to_bin.check(points=0.5, name="one_symbol", cases=cases.ONE_SYMBOL_TOKENS)
def run_written(tokens: Tokens, bits: str) -> None:
    """Tokens that have a single literal are written too."""
    _require_bits_of(tokens, bits)


@bin_to_inter.check(points=5, name="literals", cases=lambda: cases.as_bits(cases.literals()))
def literals_read(bits: str, tokens: Tokens, expected: Tokens) -> None:
    """0 and 7 more bits are read as a literal."""
    _require_same(tokens, expected)


@bin_to_inter.check(points=11, name="tokens")
def tokens_read(bits: str, tokens: Tokens, expected: Tokens) -> None:
    """Any tokens are read rightly: 1 and 17 more bits are a match."""
    _require_same(tokens, expected)


@bin_to_inter.check(points=0.5, name="empty", cases=[("",)])
def nothing_read(bits: str, tokens: Tokens, expected: Tokens) -> None:
    """No bits give no tokens."""
    _require_same(tokens, expected)


@bin_to_inter.check(points=0.5, name="one_symbol", cases=cases.as_bits(cases.ONE_SYMBOL_TOKENS))
def run_read(bits: str, tokens: Tokens, expected: Tokens) -> None:
    """Tokens that have a single literal are read too."""
    _require_same(tokens, expected)


@lz_ratio.check(points=10, name="ratio")
def ratio_of_a_text(text: str, ratio: float, expected: float) -> None:
    """The ratio is the bits of the text's tokens over 7 bits for each character."""
    _require_ratio(text, ratio, expected)


@lz_ratio.check(points=1, name="one_symbol", cases=cases.ONE_SYMBOL_TEXTS)
def ratio_of_a_run(text: str, ratio: float, expected: float) -> None:
    """A text that repeats one character has a ratio too."""
    _require_ratio(text, ratio, expected)


def _require_text(text: str, expected: str) -> None:
    expect(text, equals=expected, message="The text is wrong.")


def _require_same(tokens: Tokens, expected: Tokens) -> None:
    require_tokens(tokens)
    expect(tokens, equals=expected, message="The tokens are wrong.")


def _require_bits_of(tokens: Tokens, bits: str) -> None:
    """Fails with the first token whose bits are wrong."""
    require_bits(bits)
    place, message = 0, "Your bits go on after the last token."
    for token in tokens:
        wanted = lz77.tokens_to_bits([token])
        if not bits.startswith(wanted, place):
            fields = " ".join(filter(None, (wanted[0], wanted[1:13], wanted[13:])))
            message = f"The token {token!a} starts at bits[{place}], and is written {fields}."
            break
        place += len(wanted)
    expect(bits, equals=lz77.tokens_to_bits(tokens), message=message)


def _require_ratio(text: str, ratio: float, expected: float) -> None:
    plain = ascii7.WIDTH * len(text)
    message = f"The tokens take {round(expected * plain)} bits, and the plain text takes {plain}."
    expect(ratio, equals=expected, message=message)
