"""The checks that this course adds to huffman-tuples: a rule for ties, and two file functions."""

from grader import Answers, Script, Task, call, expect
from test_suites.huffman.inputs import texts
from test_suites.huffman_tuples.tasks import build_huffman_tree

from .course import course_file, course_tree


@build_huffman_tree.check(points=7)
def ties(counts, tree):
    """`create_huff_tree` puts the lower count on the left, and breaks a tie by the lower byte."""
    expect(tree, equals=course_tree(counts))


def _run_decode(answers: Answers, text: str) -> Script:
    answers.text = yield call("huffman_decode", course_file(text), returns=str)


huffman_encode = Task("huffman_encode", cases=texts, model=course_file, returns=str)
huffman_decode = Task("huffman_decode", cases=texts, script=_run_decode)


@huffman_encode.check(points=18, name="file")
def encodes_file(text, content, expected):
    """`huffman_encode` writes the header line, and then the bits."""
    expect(content, equals=expected, message="Your output file is not correct.")


@huffman_decode.check(points=18, name="text")
def decodes_file(text, answers):
    """`huffman_decode` writes the original bytes."""
    expect(answers.text, equals=text, message="Your output file is not correct.")
