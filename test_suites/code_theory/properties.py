"""What makes each answer right, and how to explain one that is not."""

from collections import Counter
from collections.abc import Collection, Sequence
from math import isclose

from grader import expect, fail
from reference import ascii7
from reference.codes import find_prefix_pair, weighted_length
from reference.decodability import shortest_ambiguity
from reference.huffman import count_symbols
from reference.shannon_fano import first_departure
from reference.ties import encoded_lengths

Code = dict[str, str]
Weights = dict[str, int]
Profiles = Collection[Sequence[int]]


def require_prefix_verdict(code: Code, verdict: bool) -> None:
    pair = find_prefix_pair(code)
    if verdict and pair:
        short, long = (f"{code[symbol]!a}, the word for {symbol!a}" for symbol in pair)
        relation = "equals" if code[pair[0]] == code[pair[1]] else "is the start of"
        fail(f"This code is not prefix-free: {short}, {relation} {long}.")
    if not verdict and not pair:
        fail("This code is prefix-free: no symbol's word starts another symbol's word.")


def require_decodable_verdict(code: Code, verdict: bool, expected: bool) -> None:
    if verdict == expected:
        return
    if found := shortest_ambiguity(code):
        first, second = (
            f"{''.join(symbols)!a} ({' '.join(code[symbol] for symbol in symbols)})"
            for symbols in (found.first, found.second)
        )
        fail(f"This code is ambiguous: {found.bits} can be read as {first} and as {second}.")
    although = ", although it is not prefix-free" if find_prefix_pair(code) else ""
    fail(f"This code is uniquely decodable{although}: no string of bits has two readings.")


def require_weighted_length(code: Code, weights: Weights, length: float) -> None:
    terms = [f"{weight} * {len(code[symbol])}" for symbol, weight in weights.items()]
    shown = " + ".join(terms[:8] + ["..."] * (len(terms) > 8)) or "nothing"
    message = f"Each symbol costs its weight times the length of its word: {shown}."
    expect(length, equals=weighted_length(code, weights), message=message)


def require_average_length(code: Code, weights: Weights, average: float) -> None:
    bits, total = weighted_length(code, weights), sum(weights.values())
    message = f"A text with these counts takes {bits:,} bits for its {total:,} characters."
    expect(average, equals=bits / total, message=message)


def require_closest_cuts(code: Code, weights: Weights) -> None:
    """Fails with the first group that a prefix-free code cuts as Shannon-Fano never would."""
    if (prefix := first_departure(code, weights)) is None:
        return
    zeros, ones = (
        sorted((weights[s] for s in code if code[s].startswith(prefix + bit)), reverse=True)
        for bit in "01"
    )
    where = f"after {prefix!a}" if prefix else "at the start of the words"
    if not zeros or not ones:
        fail(f"The bit {where} tells no symbols apart, so it is wasted.")
    sides = f"The bit {where} parts the weights {zeros!a:.200} from {ones!a:.200}"
    if zeros[-1] < ones[0] and ones[-1] < zeros[0]:
        fail(f"{sides}, which no single cut of the sorted weights does.")
    fail(f"{sides}: {sum(zeros):,} against {sum(ones):,}. Another cut makes the halves closer.")


def require_possible(profiles: Profiles, expected: Profiles) -> None:
    """Fails unless there is a profile, and Huffman's algorithm can give each."""
    if not profiles:
        fail("There is always at least one profile.")
    for profile in map(tuple, profiles):
        if profile not in expected:
            unsorted = tuple(sorted(profile)) in expected
            problem = "is not in ascending order" if unsorted else "comes from no way to break ties"
            fail(f"The profile {profile!a:.80} {problem}.")


def require_all_profiles(profiles: Profiles, expected: Profiles) -> None:
    require_possible(profiles, expected)
    for missing in sorted(set(map(tuple, expected)) - set(map(tuple, profiles))):
        fail(f"One way to break the ties gives {missing}, which you do not have.")


def require_ascii_bits(text: str, bits: str, expected: str) -> None:
    message = "Your bits go on after the last character."
    for place, char in enumerate(text):
        wanted = expected[ascii7.WIDTH * place :][: ascii7.WIDTH]
        if not bits.startswith(wanted, ascii7.WIDTH * place):
            message = f"text[{place}] is {char!a}, number {ord(char)}, which is written {wanted}."
            break
    expect(bits, equals=expected, message=message)


def require_cover(corpus: str, covered: str) -> None:
    """Fails unless the characters are those of the corpus and of ASCII, in whatever order."""
    wanted = ascii7.cover_ascii(corpus)
    if covered == wanted or (len(covered) == len(wanted) and sorted(covered) == sorted(wanted)):
        return
    counts = Counter(wanted)
    wrong = (char for char in counts if covered.count(char) != counts[char])
    if (char := next(wrong, None)) is None:
        fail("Your answer has characters that are neither ASCII nor in the corpus.")
    fail(
        f"The count of {char!a} is {corpus.count(char)} in the corpus, so it must be "
        f"{counts[char]} in your answer, but it is {covered.count(char):,}."
    )


def is_possible_ratio(text: str, corpus: str, ratio: float) -> bool:
    """Whether some optimal code for the corpus gives the text this ratio."""
    if not 0 < ratio < len(ascii7.ALPHABET):  # an enormous int would overflow a float
        return False
    bits = ratio * ascii7.WIDTH * len(text)
    return isclose(bits, round(bits)) and round(bits) in _lengths(text, corpus)


def require_ratio(text: str, corpus: str, ratio: float, expected: float) -> None:
    if ratio == expected or is_possible_ratio(text, corpus, ratio):
        return
    lengths, plain = _lengths(text, corpus), ascii7.WIDTH * len(text)
    shown = lengths if len(lengths) <= 6 else [*lengths[:3], "...", lengths[-1]]
    ties = ", depending on ties" if len(lengths) > 1 else ""
    unit = "bit" if lengths == [1] else "bits"
    fail(
        f"Under an optimal code for the corpus, the text takes {' or '.join(map(str, shown))} "
        f"{unit}{ties}. In ASCII it takes {plain}.",
        expected=" or ".join(f"{n} / {plain}" if n != "..." else "..." for n in shown),
    )


def _lengths(text: str, corpus: str) -> list[int]:
    return sorted(encoded_lengths(text, count_symbols(corpus)))
