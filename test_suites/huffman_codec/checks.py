"""What the encoder and the decoder must do, and what that is worth."""

from grader import Answers, expect, fail
from reference.huffman import count_symbols
from test_suites.huffman import properties
from test_suites.huffman.inputs import WORKED_TEXTS, one_symbol_texts
from test_suites.huffman.rules import Rules, accepts_empty, checks_one_symbol, rejects_empty
from test_suites.huffman_codec.inference import fitting_codes
from test_suites.huffman_codec.tasks import decode, encode, fewest_bits, require_code

_LOST = "The text did not come back. Besides the bits and the key, nothing reaches decode."


@encode.check(points=16)
def prefix_free(text: str, answers: Answers, rules: Rules) -> None:
    """The bits are the text under one prefix-free code."""
    require_code(text, answers.bits, rules)
    _require_enough(text, answers.bits, rules)


@encode.check(points=30)
def optimal(text: str, answers: Answers, rules: Rules) -> None:
    """The bits are as few as any prefix-free code allows."""
    properties.require_bits(bits := answers.bits, "The first part of what encode returns")
    if len(bits) != fewest_bits(text, rules):
        codes = fitting_codes(text + rules.end_marker, bits) or ()
        known = codes[0] if len(codes) == 1 else {}
        properties.require_optimal(known, count_symbols(text + rules.end_marker), len(bits))


empty_refused = encode.raises(
    "empty", "An empty text raises an exception.", points=2, cases=[("",)], when=rejects_empty
)


@encode.check(points=2, name="empty", cases=[("",)], when=accepts_empty)
def no_bits(text: str, answers: Answers, rules: Rules) -> None:
    """An empty text can be encoded."""
    may_take_one = rules.empty == "one_bit" or rules.end_marker
    if not (may_take_one and answers.bits in ("0", "1")):
        expect(answers.bits, equals="", message="An empty text has no bits.")


@encode.check(points=2, name="one_symbol", cases=one_symbol_texts, when=checks_one_symbol)
def one_bit_each(text: str, answers: Answers, rules: Rules) -> None:
    """A text that repeats one character can be encoded."""
    bits, marker = answers.bits, len(rules.end_marker)
    right = [bit * len(text) + other * marker for bit, other in ("01", "10")]
    if bits not in right and not (rules.zero_bits and not marker and bits == ""):
        fail(
            "A lone symbol gets a word of one bit.",
            expected=" or ".join(map(ascii, right)),
            actual=ascii(bits),
        )


@decode.check(points=22)
def round_trip(text: str, answers: Answers, rules: Rules) -> None:
    """In a process that never saw the text, your bits and key give it back."""
    expect(answers.text, equals=text, message=_LOST)
    _require_enough(text, answers.bits, rules)


@decode.check(points=22)
def reordered(text: str, answers: Answers) -> None:
    """The same key decodes the same words in another order."""
    if answers.reordered and (given := answers.reordered[0]) not in answers.reordered[1]:
        expect(
            given,
            equals=answers.reordered[1][0],
            message="These are the words that encode gave, in another order, so they spell the "
            "same characters in that order.",
        )


@decode.check(points=2, cases=[(text, 2) for text in ("ab", *WORKED_TEXTS[:2])])
def arguments(text: str, times: int, answers: Answers) -> None:
    """Decoding leaves the key fit to be used again."""
    expect(answers.text, equals=text, message="A second call with the same key must work too.")


@decode.check(points=2, name="empty", cases=[("",)], when=accepts_empty)
def no_text(text: str, answers: Answers) -> None:
    """An empty text comes back."""
    expect(answers.text, equals=text, message=_LOST)


@decode.check(points=2, name="one_symbol", cases=one_symbol_texts, when=checks_one_symbol)
def one_character(text: str, answers: Answers) -> None:
    """A text that repeats one character comes back."""
    expect(answers.text, equals=text, message=_LOST)


def _require_enough(text: str, bits: str, rules: Rules) -> None:
    if len(bits) < (fewest := fewest_bits(text, rules)):
        fail(
            f"No prefix-free code spells this text in {len(bits):,} bits, so they cannot hold "
            "all of it.",
            expected=f"at least {fewest:,} bits",
            actual=ascii(bits),
        )
