"""The tasks of huffman-codec. The decoder can only be tested on what the student's encoder made."""

from collections.abc import Iterator
from typing import Any

from grader import Answers, Case, Script, Task, call, fail
from test_suites.huffman import inputs
from test_suites.huffman.inputs import fibonacci, text_with_counts
from test_suites.huffman.lazy_strategy import samples
from test_suites.huffman.rules import MAX_TEXT, Rules
from test_suites.huffman_codec.inference import reorder_bits
from test_suites.huffman_codec.properties import read_possible_codes, require_only_bits


def _encode(answers: Answers, text: str) -> Script:
    """Encode the text, and keep the bits and the packed key."""
    answers.bits_if_any = None  # Mistakes read this, because they also see calls that raised.
    bits, answers.key = yield call("encode", text, returns=tuple[str, Any])
    answers.bits = answers.bits_if_any = bits


def _decode(answers: Answers, text: str, times: int = 1, *, rules: Rules) -> Script:
    """Encode the text, then decode it in another process, and decode it again in a new order.

    `answers.reordered` holds the last output and the texts that would be correct for it. It is None
    if the codewords could not be put in a new order.
    """
    yield from _encode(answers, text)
    bits, key = answers.bits, answers.key
    require_only_bits(bits)
    if not isinstance(key, bytes):  # The adapter sent a reason in place of the key.
        fail(
            f"The grader could not copy your key to another process: {key!s:.200}.",
            expected="a key that can be copied with cloudpickle",
            actual="a key that cannot be copied",
        )
    answers.text = yield call("decode", bits, key, times, returns=str, fresh=True)

    codes = read_possible_codes(text, bits, rules) if len(set(text)) > 1 else None
    reordering = reorder_bits(text, rules.end_marker, codes) if codes else None
    if reordering:
        reordered_bits, correct_texts = reordering
        output = yield call("decode", reordered_bits, key, returns=str, fresh=True)
        answers.reordered = output, correct_texts
    else:
        answers.reordered = None


def _text_cases(rules: Rules) -> Iterator[Case]:
    """Yield the shared texts, and texts whose counts test how the tree is built."""
    yield from inputs.texts(rules)
    for counts in inputs.WORKED_WEIGHTS:
        yield Case(text_with_counts(counts))
    yield Case(text_with_counts(fibonacci(8)), label="8 symbols with long codewords")
    yield Case(text_with_counts([10, 9, 100, 2]), label="counts with different numbers of digits")
    yield Case(text_with_counts([257, 258, 256, 2]), label="counts above 255")
    yield from inputs.large_texts(rules)
    yield Case("ab" * (MAX_TEXT // 2), label="the longest text allowed", large=True)
    yield Case(text_with_counts(fibonacci(17)), label="very long codewords", large=True)


encode = Task(
    "encode",
    cases=_text_cases,
    strategy=samples,
    arguments=lambda sample: (sample.text,),
    script=_encode,
)
decode = Task(
    "decode",
    cases=_text_cases,
    strategy=samples,
    arguments=lambda sample: (sample.text,),
    script=_decode,
)
