"""Seven-bit ASCII, the baseline that compression is measured against."""

from fractions import Fraction

from reference.bits import to_bits
from reference.huffman import count_symbols
from reference.ties import encoded_lengths

WIDTH = 7
ALPHABET = "".join(map(chr, range(2**WIDTH)))


def ascii_to_bits(text: str) -> str:
    """Seven bits for each character. One that is not ASCII raises ValueError."""
    return "".join(to_bits(ord(character), WIDTH) for character in text)


def cover_ascii(corpus: str) -> str:
    """The corpus and one more of every character, so that its code can encode any ASCII text."""
    return corpus + ALPHABET


def compression_ratios(text: str, corpus: str) -> set[Fraction]:
    """Huffman bits over ASCII bits for a text, under each optimal code for the corpus as given."""
    if not text:
        raise ValueError("an empty text has no ratio")
    lengths = encoded_lengths(text, count_symbols(corpus))
    return {Fraction(length, WIDTH * len(text)) for length in lengths}
