"""Infer a student's code from a text and its bits, and put the codewords in a new order.

The key can be any object, so the grader cannot read the code from it.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from reference.huffman import encode, optimal_length

_MAX_SYMBOLS = 8
_MAX_CODEWORD_BITS = 64
_MAX_TRIALS = 200
"""Limits the search for bits that are not optimal, which can match very many codes."""

Code = dict[str, str]


def infer_codes(text: str, bits: str) -> Sequence[Code] | None:
    """Return every prefix-free code that turns the text into these bits.

    Return None if the search would be too large. For optimal bits and a text with at most eight
    symbols, the search is always complete.
    """
    if len(set(text)) > _MAX_SYMBOLS or len(bits) > _MAX_CODEWORD_BITS * len(text):
        return None
    return _search_codes(text, bits)


@lru_cache(maxsize=1024)  # Every check of both tasks asks about the same answers.
def _search_codes(text: str, bits: str) -> Sequence[Code] | None:
    """Choose a codeword for each symbol in order of first appearance, with backtracking."""
    counts = Counter(text)
    symbols = list(counts)
    first_indexes = [*map(text.index, symbols), len(text)]
    is_optimal = len(symbols) > 1 and len(bits) == optimal_length(counts)
    found = []
    # Each entry holds a code for the first few symbols, the position in the bits at which the next
    # symbol first appears, and the number of bits that are left for the symbols with no codeword.
    stack: list[tuple[Code, int, int]] = [({}, 0, len(bits))]
    trials = 0
    while stack:
        code, position, bits_left = stack.pop()
        if len(code) == len(symbols):
            found.append(code)
            continue
        symbol, *later_symbols = symbols[len(code) :]
        count = counts[symbol]
        longest = (bits_left - sum(counts[other] for other in later_symbols)) // count
        if later_symbols:
            shortest = 1
        elif bits_left % count == 0:
            shortest = max(longest, 1)  # The last symbol must use all the bits that are left.
        else:
            continue
        for length in range(shortest, longest + 1):
            trials += 1
            if trials > _MAX_TRIALS and not is_optimal:
                return None
            codeword = bits[position : position + length]
            if any(map(codeword.startswith, code.values())) or len(codeword) < length:
                break
            extended = {**code, symbol: codeword}
            # The tree of an optimal code is full, so it has fewer inner nodes than leaves.
            if is_optimal and _count_inner_nodes(extended) >= len(symbols):
                break
            text_until_next_symbol = text[first_indexes[len(code)] : first_indexes[len(extended)]]
            encoded = encode(text_until_next_symbol, extended)
            if not bits.startswith(encoded, position):
                continue
            if not any(other.startswith(codeword) for other in code.values()):
                stack.append((extended, position + len(encoded), bits_left - length * count))
    return found


def _count_inner_nodes(code: Code) -> int:
    """Count the inner nodes of the code's tree. Each is a proper prefix of a codeword."""
    return len({codeword[:end] for codeword in code.values() for end in range(len(codeword))})


def reorder_bits(text: str, end_marker: str, codes: Sequence[Code]) -> tuple[str, list[str]] | None:
    """Encode the text in a new order. Return the bits, and what each code decodes them to.

    The student may have used any of the codes, and a correct decoder may raise an exception or
    never return on bits that are not whole codewords. So every code must decode the bits to the
    same characters in a new order, with the end marker last. Return None if no order tried does.
    """
    for reordered in _reorderings(text):
        bits = encode(reordered + end_marker, codes[0])
        decoded_texts = []
        for code in codes:
            decoded = _decode_prefix(bits, code)
            if not _is_reordering(decoded, text, end_marker):
                break
            decoded_texts.append(decoded.removesuffix(end_marker))
        else:
            return bits, decoded_texts
    return None


def _reorderings(text: str) -> Iterator[str]:
    yield text[1:] + text[0]
    yield text[::-1]
    yield text[-1] + text[:-1]
    yield "".join(sorted(text))


def _is_reordering(decoded: str, text: str, end_marker: str) -> bool:
    """Return whether `decoded` is the text in a different order, followed by the end marker."""
    original = text + end_marker
    if decoded == original or not decoded.endswith(end_marker):
        return False
    return Counter(decoded) == Counter(original)


def _decode_prefix(bits: str, code: Code) -> str:
    """Decode the bits, and stop where no codeword matches."""
    symbols = {codeword: symbol for symbol, codeword in code.items()}
    lengths = sorted(set(map(len, symbols)))
    text: list[str] = []
    position = 0
    while True:
        for length in lengths:
            codeword = bits[position : position + length]
            if codeword in symbols:
                break
        else:
            return "".join(text)
        text.append(symbols[codeword])
        position += len(codeword)
