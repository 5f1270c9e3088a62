"""What this course adds to huffman-tuples: its tie rule, and two functions on files."""

from grader import Answers, Script, Task, call, expect
from test_suites.huffman.inputs import texts
from test_suites.huffman_tuples.tasks import build_huffman_tree

from .course import course_file, course_tree


@build_huffman_tree.check(points=7)
def ties(counts, tree):
    """The lower count goes left, and of equal counts, the lower byte."""
    expect(tree, equals=course_tree(counts))


def _decode(answers: Answers, text: str) -> Script:
    answers.text = yield call("huffman_decode", course_file(text), returns=str)


huffman_encode = Task("huffman_encode", cases=texts, model=course_file, returns=str)
huffman_decode = Task("huffman_decode", cases=texts, script=_decode)


@huffman_encode.check(points=18, name="file")
def encoded(text, content, expected):
    """The file is the header line, then the bits."""
    expect(content, equals=expected, message="The output file is wrong.")


@huffman_decode.check(points=18, name="text")
def decoded(text, answers):
    """The original bytes come back."""
    expect(answers.text, equals=text, message="The output file is wrong.")
