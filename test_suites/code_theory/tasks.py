"""The nine functions, each with its inputs and a model answer."""

from collections.abc import Callable
from functools import partial
from typing import Any

from grader import Task
from reference import ascii7, codes, decodability, huffman, ties
from reference.shannon_fano import shannon_fano as fano_code
from test_suites.code_theory import cases
from test_suites.code_theory.sample import Sample, samples


def _parts(*names: str) -> Callable[[Sample], tuple[Any, ...]]:
    return lambda sample: tuple(getattr(sample, name) for name in names)


def _one_ratio(text: str, corpus: str) -> float:
    code = huffman.code_from_tree(huffman.huffman_tree(huffman.count_symbols(corpus)))
    return len(huffman.encode(text, code)) / (ascii7.WIDTH * len(text))


_task = partial(Task, strategy=samples, examples=400)

is_prefix_free = _task(
    "is_prefix_free",
    cases=cases.codes,
    arguments=_parts("any_code"),
    model=codes.is_prefix_free,
    returns=bool,
)
is_uniquely_decodable = _task(
    "is_uniquely_decodable",
    cases=cases.codes,
    arguments=_parts("any_code"),
    model=decodability.is_uniquely_decodable,
    returns=bool,
)
weighted_length = _task(
    "weighted_length",
    cases=cases.codes_and_weights,
    arguments=_parts("prefix_code", "weights"),
    model=codes.weighted_length,
    returns=float,
)
average_length = _task(
    "average_length",
    cases=cases.codes_and_weights,
    arguments=_parts("prefix_code", "weights"),
    model=codes.average_length,
    returns=float,
)
shannon_fano = _task(
    "shannon_fano",
    cases=cases.weights,
    arguments=_parts("weights"),
    model=fano_code,
    returns=dict[str, str],
)
length_profiles = _task(
    "length_profiles",
    cases=cases.few_weights,
    arguments=_parts("few_weights"),
    # A list, since a set's order would make the stored answer differ from run to run.
    model=lambda weights: sorted(ties.length_profiles(weights)),
    returns=set[tuple[int, ...]] | list[tuple[int, ...]],
)
ascii2bits = _task(
    "ascii2bits",
    cases=cases.ascii_texts,
    arguments=_parts("corpus"),
    model=ascii7.ascii_to_bits,
    returns=str,
)
cover_ascii = _task(
    "cover_ascii",
    cases=cases.corpora,
    arguments=_parts("unicode_text"),
    model=ascii7.cover_ascii,
    returns=str,
)
compression_ratio = _task(
    "compression_ratio",
    cases=cases.texts_and_corpora,
    arguments=_parts("text", "corpus"),
    model=_one_ratio,
    returns=float,
)
