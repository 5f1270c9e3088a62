from grader import expect
from reference.huffman import code_from_tree, count_symbols, encode
from test_suites.huffman.inputs import texts
from test_suites.huffman_tuples.tasks import pipeline


@pipeline.check(points=3, cases=texts)
def own_tree(text, answers):
    """The bits come from your own tree."""
    expect(answers.counts, equals=count_symbols(text))
    expect(answers.bits, equals=encode(text, code_from_tree(answers.tree)))
