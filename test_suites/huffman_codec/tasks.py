"""The encoder, and the decoder, which can only be given what the student's encoder made."""

from collections.abc import Iterator, Sequence
from typing import Any

from grader import Answers, Case, Script, Task, call, fail
from reference.huffman import count_symbols, optimal_length
from test_suites.huffman import inputs
from test_suites.huffman.properties import require_bits
from test_suites.huffman.rules import MAX_TEXT, Rules
from test_suites.huffman.sample import samples
from test_suites.huffman_codec.inference import Code, fitting_codes, reordering


def fewest_bits(text: str, rules: Rules) -> int:
    return optimal_length(count_symbols(text + rules.end_marker))


def require_code(text: str, bits: str, rules: Rules) -> Sequence[Code] | None:
    """The codes that fit, or None if they cannot be worked out. Fails if none fits."""
    require_bits(bits, "The first part of what encode returns")
    codes = fitting_codes(text + rules.end_marker, bits)
    if codes is not None and not codes:
        fail(
            "No prefix-free code spells the text as the bits that encode gave. Each character "
            "needs the same word every time, no word may start another, and nothing else belongs "
            "in the bits.",
            expected="one word for each character, in the text's order",
            actual=ascii(bits),
        )
    return codes


def _encode(answers: Answers, text: str) -> Script:
    answers.bits_if_any = None  # for the diagnoses, which also see the calls that raise
    bits, answers.key = yield call("encode", text, returns=tuple[str, Any])
    answers.bits = answers.bits_if_any = bits


def _decode(answers: Answers, text: str, times: int = 1, *, rules: Rules) -> Script:
    yield from _encode(answers, text)
    bits, key = answers.bits, answers.key
    require_bits(bits, "The first part of what encode returns")
    if not isinstance(key, bytes):
        fail(
            f"Your key cannot be copied to another process: {key!s:.200}.",
            expected="a key that can be pickled",
            actual="one that cannot",
        )
    answers.text = yield call("decode", bits, key, times, returns=str, fresh=True)
    codes = require_code(text, bits, rules) if len(set(text)) > 1 else None
    if codes and (other := reordering(text, rules.end_marker, codes)):
        given = yield call("decode", other[0], key, returns=str, fresh=True)
        answers.reordered = given, other[1]
    else:
        answers.reordered = None


def _texts(rules: Rules) -> Iterator[Case]:
    yield from inputs.texts(rules)
    yield from (Case(inputs.text_with_counts(weights)) for weights in inputs.WORKED_WEIGHTS)
    yield Case(inputs.text_with_counts(inputs.fibonacci(8)), label="the longest words of 8 symbols")
    yield Case(
        inputs.text_with_counts([10, 9, 100, 2]), label="counts with different numbers of digits"
    )
    yield Case(inputs.text_with_counts([257, 258, 256, 2]), label="counts past 255")
    yield from inputs.large_texts(rules)
    yield Case("ab" * (MAX_TEXT // 2), label="the longest text allowed", large=True)
    yield Case(inputs.text_with_counts(inputs.fibonacci(17)), label="the longest words", large=True)


encode = Task(
    "encode",
    cases=_texts,
    strategy=samples,
    arguments=lambda sample: (sample.text,),
    script=_encode,
)
decode = Task(
    "decode",
    cases=_texts,
    strategy=samples,
    arguments=lambda sample: (sample.text,),
    script=_decode,
)
