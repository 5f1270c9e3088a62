"""The two functions, each with its inputs and a model answer."""

from grader import Task
from reference import lzw
from test_suites.lzw import cases

EXAMPLES = 320

lzw_compress = Task(
    "lzw_compress",
    cases=cases.data,
    strategy=cases.drawn_data,
    arguments=lambda data: (data,),
    examples=EXAMPLES,
    model=lzw.compress,
    returns=list[int],
)
lzw_decompress = Task(
    "lzw_decompress",
    cases=lambda: cases.compressed(cases.data()),
    strategy=cases.drawn_data,
    arguments=lambda data: (lzw.compress(data),),
    examples=EXAMPLES,
    model=lzw.decompress,
    returns=bytes,
)
