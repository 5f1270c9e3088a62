"""The five functions, each with its inputs and a model answer."""

from grader import Task
from reference import lz77
from test_suites.lz77 import cases
from test_suites.lz77.sample import samples
from test_suites.lz77.tokens import as_lists

EXAMPLES = 320

lz_compress = Task(
    "lz_compress",
    cases=cases.texts_and_bounds,
    strategy=samples,
    arguments=lambda sample: (sample.text, sample.window, sample.longest),
    examples=EXAMPLES,
    model=lambda text, *bounds: as_lists(lz77.compress(text, *bounds)),
    returns=list,
)
lz_decompress = Task(
    "lz_decompress",
    cases=cases.decodable_tokens,
    strategy=samples,
    arguments=lambda sample: (as_lists(sample.tokens),),
    examples=EXAMPLES,
    model=lz77.decompress,
    returns=str,
)
inter_to_bin = Task(
    "inter_to_bin",
    cases=cases.any_tokens,
    strategy=samples,
    arguments=lambda sample: (as_lists(sample.far_tokens),),
    examples=EXAMPLES,
    model=lz77.tokens_to_bits,
    returns=str,
)
bin_to_inter = Task(
    "bin_to_inter",
    cases=lambda: cases.as_bits(cases.any_tokens()),
    strategy=samples,
    arguments=lambda sample: (lz77.tokens_to_bits(sample.far_tokens),),
    examples=EXAMPLES,
    model=lambda bits: as_lists(lz77.bits_to_tokens(bits)),
    returns=list,
)
lz_ratio = Task(
    "lz_ratio",
    cases=cases.texts,
    strategy=samples,
    arguments=lambda sample: (sample.text,),
    examples=EXAMPLES,
    model=lambda text: float(lz77.ratio(text)),
    returns=float,
)
