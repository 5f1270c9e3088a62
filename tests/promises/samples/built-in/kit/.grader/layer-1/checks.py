from grader import expect
from test_suites.huffman_tuples.tasks import char_count


@char_count.check(points=2)
def total(text, counts):
    """The counts add up to the length of the text."""
    expect(sum(counts.values()), equals=len(text))
