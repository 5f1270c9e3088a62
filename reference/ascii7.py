"""Seven-bit ASCII, the baseline that compression is measured against."""

from fractions import Fraction

from reference.bits import to_bits
from reference.huffman import count_symbols
from reference.ties import encoded_lengths

WIDTH = 7
ALPHABET = "".join(map(chr, range(2**WIDTH)))


def ascii_to_bits(text: str) -> str:
    """Return seven bits for each character. Raise ValueError if a character is not ASCII."""
    return "".join(to_bits(ord(character), WIDTH) for character in text)


def cover_ascii(corpus: str) -> str:
    """Return the corpus followed by one copy of every ASCII character.

    A code that is built from the result can encode any ASCII text.
    """
    return corpus + ALPHABET


def compression_ratios(text: str, corpus: str) -> set[Fraction]:
    """Return every ratio that the text can have under an optimal code for the corpus.

    A ratio is the number of Huffman bits divided by the number of ASCII bits.
    """
    if not text:
        raise ValueError("an empty text has no compression ratio")
    lengths = encoded_lengths(text, count_symbols(corpus))
    return {Fraction(length, WIDTH * len(text)) for length in lengths}
