"""Hidden checks. Students see whether they passed, but not their inputs. Kits omit this file."""

from grader import expect

from .checks import huffman_decode, huffman_encode

ONE_SYMBOL = [("a",), ("\0" * 3,), ("\n" * 12,)]


@huffman_encode.check(points=1, name="one_symbol", cases=ONE_SYMBOL)
def encodes_one_symbol(text, content, expected):
    """`huffman_encode` writes only the header line when all the bytes are the same."""
    expect(content, equals=expected)


@huffman_encode.check(points=1, name="empty", cases=[("",)])
def encodes_empty_file(text, content):
    """`huffman_encode` writes an empty file when its input is empty."""
    expect(content, equals="")


@huffman_decode.check(points=1, name="one_symbol", cases=ONE_SYMBOL)
def decodes_one_symbol(text, answers):
    """`huffman_decode` restores a file in which all the bytes are the same."""
    expect(answers.text, equals=text)


@huffman_decode.check(points=1, name="empty", cases=[("",)])
def decodes_empty_file(text, answers):
    """`huffman_decode` writes an empty file when its input is empty."""
    expect(answers.text, equals="")
