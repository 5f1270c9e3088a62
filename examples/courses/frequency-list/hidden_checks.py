"""Students see that these passed or failed, but never the inputs. A kit leaves this file out."""

from grader import expect

from .checks import huffman_decode, huffman_encode

ONE_SYMBOL = [("a",), ("\0" * 3,), ("\n" * 12,)]


@huffman_encode.check(points=1, name="one_symbol", cases=ONE_SYMBOL)
def header_alone(text, content, expected):
    """One byte repeated gives the header line alone."""
    expect(content, equals=expected)


@huffman_encode.check(points=1, name="empty", cases=[("",)])
def nothing_written(text, content):
    """An empty file gives an empty file."""
    expect(content, equals="")


@huffman_decode.check(points=1, name="one_symbol", cases=ONE_SYMBOL)
def repeated(text, answers):
    """A header line alone gives its byte, repeated."""
    expect(answers.text, equals=text)


@huffman_decode.check(points=1, name="empty", cases=[("",)])
def nothing_read(text, answers):
    """An empty file gives an empty file."""
    expect(answers.text, equals="")
