"""The two classes and the five functions, each with its inputs."""

from grader import Answers, Script, Task, call
from reference import huffman
from test_suites.huffman import inputs
from test_suites.huffman.sample import samples
from test_suites.huffman_classes import cases, growth, heap
from test_suites.huffman_classes.trees import Plain, Written, shape, weighed


def _construct(answers: Answers, tree: Plain) -> Script:
    """An empty list stands for a call with no arguments."""
    arguments = [0, None, *map(Written, tree[1:])] if len(tree) == 3 else tree
    answers.tree = yield call("HuffmanTree", *arguments)


def _build(answers: Answers, freq_list: list[tuple[str, int]], counted: bool = False) -> Script:
    if counted:
        yield from growth.count_steps(answers, freq_list)
    else:
        answers.tree_if_any = None  # for the diagnoses, which also see the calls that raise
        answers.tree = answers.tree_if_any = yield call("build_huffman", freq_list)


def decode_lines(encoded_lines: list[str], codec: dict[str, str]) -> list[str]:
    symbols = {word: symbol for symbol, word in codec.items()}
    lines = []
    for bits in encoded_lines:
        line = word = ""
        for bit in bits:
            if (word := word + bit) in symbols:
                line, word = line + symbols[word], ""
        lines.append(line)
    return lines


huffman_tree = Task(
    "HuffmanTree",
    cases=cases.inner_nodes,
    strategy=samples,
    arguments=lambda sample: (weighed(sample.tree, sample.weights),),
    script=_construct,
)
count_characters = Task(
    "count_characters",
    cases=cases.texts,
    strategy=samples,
    arguments=lambda sample: cases.lines_alone(sample.text),
    model=lambda lines: list(huffman.count_symbols("".join(lines)).items()),
    returns=list[tuple[str, int]],
)
huffman_heap = Task(
    "HuffmanHeap",
    cases=heap.order_cases,
    strategy=heap.runs,
    arguments=lambda run: heap.arguments(*run),
    examples=260,
    script=heap.replay,
)
build_huffman = Task(
    "build_huffman",
    cases=lambda rules: cases.converted(inputs.weights(rules), cases.freq_list),
    strategy=samples,
    arguments=lambda sample: cases.freq_list(sample.weights),
    script=_build,
)
build_codec = Task(
    "build_codec",
    cases=lambda rules: cases.converted(inputs.trees_and_texts(rules), cases.tree_alone),
    strategy=samples,
    arguments=lambda sample: (weighed(sample.tree, sample.weights),),
    model=lambda tree: huffman.code_from_tree(shape(tree)),
    returns=dict[str, str],
)
encode = Task(
    "encode",
    cases=cases.lines_cases,
    strategy=samples,
    arguments=lambda sample: cases.lines_and_codec(sample.tree, sample.message),
    model=lambda lines, codec: [huffman.encode(line, codec) for line in lines],
    returns=list[str],
)
decode = Task(
    "decode",
    cases=cases.bits_cases,
    strategy=samples,
    arguments=lambda sample: cases.bits_and_codec(sample.tree, sample.message),
    model=decode_lines,
    returns=list[str],
)
