"""Works out a code from a text and its bits alone, and puts its words in another order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from reference.huffman import encode, optimal_length

MOST_SYMBOLS = 8
MOST_TRIALS = 200
"""For bits that are not optimal, which very many codes can fit. Optimal ones are searched whole."""
_LONGEST_WORD = 64

Code = dict[str, str]


def fitting_codes(text: str, bits: str) -> Sequence[Code] | None:
    """Every prefix-free code that spells the text as these bits, or None if that cannot be told."""
    if len(set(text)) > MOST_SYMBOLS or len(bits) > _LONGEST_WORD * len(text):
        return None
    return _fitting_codes(text, bits)


@lru_cache(maxsize=1024)  # each check of each task asks about the same answers
def _fitting_codes(text: str, bits: str) -> Sequence[Code] | None:
    counts = Counter(text)
    symbols = list(counts)
    firsts = [*map(text.index, symbols), len(text)]
    is_optimal = len(symbols) > 1 and len(bits) == optimal_length(counts)
    found = []
    # Each entry has words for the first few symbols, which spell the text up to the next new one.
    pending: list[tuple[Code, int, int]] = [({}, 0, len(bits))]
    trials = 0
    while pending:
        code, place, unspent = pending.pop()
        if len(code) == len(symbols):
            found.append(code)
            continue
        symbol, *later = symbols[len(code) :]
        longest = (unspent - sum(counts[other] for other in later)) // counts[symbol]
        if not later and unspent % counts[symbol]:
            continue
        for length in range(1 if later else max(longest, 1), longest + 1):
            if (trials := trials + 1) > MOST_TRIALS and not is_optimal:
                return None
            word = bits[place : place + length]
            if any(map(word.startswith, code.values())) or len(word) < length:
                break
            longer = {**code, symbol: word}
            # An optimal code's tree is full, and so has fewer inner nodes than leaves.
            if is_optimal and _inner_nodes(longer) >= len(symbols):
                break
            stretch = encode(text[firsts[len(code)] : firsts[len(longer)]], longer)
            if bits.startswith(stretch, place) and not any(
                other.startswith(word) for other in code.values()
            ):
                pending.append((longer, place + len(stretch), unspent - length * counts[symbol]))
    return found


def _inner_nodes(code: Code) -> int:
    return len({word[:end] for word in code.values() for end in range(len(word))})


def reordering(text: str, end: str, codes: Sequence[Code]) -> tuple[str, list[str]] | None:
    """Bits for the text in another order, then `end`, and what they spell under each code.

    Any of the codes may be the student's, and a right decoder may raise or hang on bits that are
    not whole words of its own. So these bits spell a new order under every one, if there are such.
    """
    for order in _orders(text):
        bits = encode(order + end, codes[0])
        readings = []
        for code in codes:
            reading = _read(bits, code)
            if reading == text + end or not _is_order_of(reading, text, end):
                break
            readings.append(reading.removesuffix(end))
        else:
            return bits, readings
    return None


def _orders(text: str) -> Iterator[str]:
    yield text[1:] + text[0]
    yield text[::-1]
    yield text[-1] + text[:-1]
    yield "".join(sorted(text))


def _is_order_of(reading: str, text: str, end: str) -> bool:
    return reading.endswith(end) and Counter(reading) == Counter(text + end)


def _read(bits: str, code: Code) -> str:
    """As much of a text as the bits spell."""
    symbols = {word: symbol for symbol, word in code.items()}
    lengths = sorted(set(map(len, symbols)))
    text, place = [], 0
    while word := next((w for n in lengths if (w := bits[place : place + n]) in symbols), ""):
        text.append(symbols[word])
        place += len(word)
    return "".join(text)
