"""The five functions that students write, each with its inputs and its reference solution."""

from typing import Any

from grader import Task
from reference import lz77
from test_suites.lz77 import cases
from test_suites.lz77.tokens import as_lists

EXAMPLES = 320


def _strategy() -> Any:
    # Hypothesis is slow to import, and it is not needed once the cases are cached.
    from test_suites.lz77 import strategies

    return strategies.samples


lz_compress = Task(
    "lz_compress",
    cases=cases.texts_and_bounds,
    strategy=_strategy,
    arguments=lambda sample: (sample.text, sample.window, sample.max_length),
    examples=EXAMPLES,
    model=lambda text, *bounds: as_lists(lz77.compress(text, *bounds)),
    returns=list,
)
lz_decompress = Task(
    "lz_decompress",
    cases=cases.decodable_tokens,
    strategy=_strategy,
    arguments=lambda sample: (as_lists(sample.tokens),),
    examples=EXAMPLES,
    model=lz77.decompress,
    returns=str,
)
inter_to_bin = Task(
    "inter_to_bin",
    cases=cases.any_tokens,
    strategy=_strategy,
    arguments=lambda sample: (as_lists(sample.far_tokens),),
    examples=EXAMPLES,
    model=lz77.tokens_to_bits,
    returns=str,
)
bin_to_inter = Task(
    "bin_to_inter",
    cases=lambda: cases.as_bits(cases.any_tokens()),
    strategy=_strategy,
    arguments=lambda sample: (lz77.tokens_to_bits(sample.far_tokens),),
    examples=EXAMPLES,
    model=lambda bits: as_lists(lz77.bits_to_tokens(bits)),
    returns=list,
)
lz_ratio = Task(
    "lz_ratio",
    cases=cases.texts,
    strategy=_strategy,
    arguments=lambda sample: (sample.text,),
    examples=EXAMPLES,
    model=lambda text: float(lz77.compression_ratio(text)),
    returns=float,
)
