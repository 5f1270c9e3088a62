"""The five functions and their chain, each with its inputs and a model answer."""

from grader import Answers, Script, Task, call
from reference import huffman
from reference.huffman import Tree
from test_suites.huffman import inputs
from test_suites.huffman.properties import require_bits, tree_code
from test_suites.huffman.rules import Rules
from test_suites.huffman.sample import samples
from test_suites.huffman_tuples import cases


def _chain(answers: Answers, text: str, rules: Rules) -> Script:
    answers.counts = yield call("char_count", text, returns=dict[str, int])
    answers.tree = yield call("build_huffman_tree", answers.counts)
    answers.hcode = yield call("generate_hcode", answers.tree, returns=dict[str, str])
    answers.bits = yield call("compress", text, answers.hcode, returns=str)
    # Neither the tree nor the bits may smuggle the text to the decoder.
    require_bits(answers.bits)
    if len(symbols := dict.fromkeys(text + rules.end_marker)) > 1:
        tree_code(answers.tree, symbols)
    answers.text = yield call("decompress", answers.bits, answers.tree, returns=str, fresh=True)


def _decode(bits: str, tree: Tree, rules: Rules) -> str:
    return "".join(huffman.decode(bits, tree)).removesuffix(rules.end_marker)


char_count = Task(
    "char_count",
    cases=lambda rules: [*inputs.texts(rules), *inputs.large_texts(rules)],
    strategy=samples,
    arguments=lambda sample: (sample.text,),
    model=lambda text, rules: huffman.count_symbols(text + rules.end_marker),
    returns=dict[str, int],
)
build_huffman_tree = Task(
    "build_huffman_tree",
    cases=inputs.weights,
    strategy=samples,
    arguments=lambda sample: (sample.weights,),
    model=huffman.huffman_tree,
)
generate_hcode = Task(
    "generate_hcode",
    cases=cases.listed(cases.tree_alone),
    strategy=samples,
    arguments=cases.drawn(cases.tree_alone),
    model=huffman.code_from_tree,
    returns=dict[str, str],
)
compress = Task(
    "compress",
    cases=cases.listed(cases.text_and_code),
    strategy=samples,
    arguments=cases.drawn(cases.text_and_code),
    model=lambda text, hcode, rules: huffman.encode(text + rules.end_marker, hcode),
    returns=str,
)
decompress = Task(
    "decompress",
    cases=cases.listed(cases.bits_and_tree),
    strategy=samples,
    arguments=cases.drawn(cases.bits_and_tree),
    model=_decode,
    returns=str,
)
pipeline = Task(
    "pipeline",
    cases=inputs.texts,
    strategy=samples,
    arguments=lambda sample: (sample.text,),
    script=_chain,
)
