"""The two functions that students write, each with its inputs and its reference solution."""

from typing import Any

from grader import Task
from reference import lzw
from test_suites.lzw import cases

EXAMPLES = 320


def _strategy() -> Any:
    # Hypothesis is slow to import, and it is not needed once the cases are cached.
    from test_suites.lzw import strategies

    return strategies.data


lzw_compress = Task(
    "lzw_compress",
    cases=cases.data,
    strategy=_strategy,
    arguments=lambda data: (data,),
    examples=EXAMPLES,
    model=lzw.compress,
    returns=list[int],
)
lzw_decompress = Task(
    "lzw_decompress",
    cases=lambda: cases.as_codes(cases.data()),
    strategy=_strategy,
    arguments=lambda data: (lzw.compress(data),),
    examples=EXAMPLES,
    model=lzw.decompress,
    returns=bytes,
)
