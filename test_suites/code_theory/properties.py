"""The properties of a correct answer, and the messages that explain a wrong one."""

from collections import Counter
from collections.abc import Collection, Sequence
from math import isclose

from grader import expect, fail
from reference import ascii7
from reference.codes import find_prefix_pair, is_prefix_free, weighted_length
from reference.decodability import find_shortest_ambiguity
from reference.huffman import count_symbols
from reference.shannon_fano import find_wrong_split
from reference.ties import encoded_lengths

Code = dict[str, str]
Weights = dict[str, int]
Profiles = Collection[Sequence[int]]

_MAX_TERMS_SHOWN = 8
_MAX_LENGTHS_SHOWN = 6


def require_prefix_verdict(code: Code, verdict: bool) -> None:
    """Fail unless the verdict correctly says whether the code is prefix-free."""
    pair = find_prefix_pair(code)
    if verdict and pair:
        first, second = pair
        relation = "the same as" if code[first] == code[second] else "a prefix of"
        fail(
            f"This code is not prefix-free. The codeword {code[first]!a} for {first!a} is "
            f"{relation} the codeword {code[second]!a} for {second!a}."
        )
    if not verdict and not pair:
        fail("This code is prefix-free, because no codeword is a prefix of another codeword.")


def require_decodable_verdict(code: Code, verdict: bool, expected: bool) -> None:
    """Fail unless the verdict correctly says whether the code is uniquely decodable."""
    if verdict == expected:
        return
    if ambiguity := find_shortest_ambiguity(code):
        first = _format_decoding(ambiguity.first, code)
        second = _format_decoding(ambiguity.second, code)
        fail(
            f"This code is not uniquely decodable. The bits {ambiguity.bits} can be decoded as "
            f"{first} or as {second}."
        )
    although = "" if is_prefix_free(code) else ", although it is not prefix-free"
    fail(f"This code is uniquely decodable{although}. No bits can be decoded in two ways.")


def _format_decoding(symbols: Sequence[str], code: Code) -> str:
    """Return the symbols followed by their codewords, such as `'ab' (0 01)`."""
    codewords = " ".join(code[symbol] for symbol in symbols)
    return f"{''.join(symbols)!a} ({codewords})"


def require_weighted_length(code: Code, weights: Weights, length: float) -> None:
    """Fail unless the weighted length is correct, and show the sum that gives it."""
    terms = [f"{weight} * {len(code[symbol])}" for symbol, weight in weights.items()]
    if len(terms) > _MAX_TERMS_SHOWN:
        terms = [*terms[:_MAX_TERMS_SHOWN], "..."]
    if terms:
        message = f"Multiply each weight by the length of its codeword: {' + '.join(terms)}."
    else:
        message = "There are no symbols, so the weighted length is 0."
    expect(length, equals=weighted_length(code, weights), message=message)


def require_average_length(code: Code, weights: Weights, average: float) -> None:
    """Fail unless the average length is correct, and show the two numbers that it comes from."""
    bits, total = weighted_length(code, weights), sum(weights.values())
    message = f"The weighted length is {bits:,}, and the sum of the weights is {total:,}."
    expect(average, equals=bits / total, message=message)


def require_best_splits(code: Code, weights: Weights) -> None:
    """Fail unless a prefix-free code is a Shannon-Fano code, and explain its first wrong split."""
    prefix = find_wrong_split(code, weights)
    if prefix is None:
        return
    zeros = _weights_with_prefix(prefix + "0", code, weights)
    ones = _weights_with_prefix(prefix + "1", code, weights)
    bit = f"The bit after {prefix!a}" if prefix else "The first bit"
    if not zeros or not ones:
        fail(f"{bit} in your codewords is not needed, because it does not separate any symbols.")
    split = f"{bit} in your codewords splits the weights into {zeros!a:.200} and {ones!a:.200}."
    if min(zeros) < max(ones) and min(ones) < max(zeros):
        fail(f"{split} You cannot get these two parts by splitting the sorted weights once.")
    fail(
        f"{split} Their totals are {sum(zeros):,} and {sum(ones):,}. "
        "A different split gives totals that are closer."
    )


def _weights_with_prefix(prefix: str, code: Code, weights: Weights) -> list[int]:
    """Return the weights of the symbols whose codewords start with the prefix, largest first."""
    symbols = (symbol for symbol in code if code[symbol].startswith(prefix))
    return sorted((weights[symbol] for symbol in symbols), reverse=True)


def require_possible_profiles(profiles: Profiles, expected: Profiles) -> None:
    """Fail unless there is at least one profile, and Huffman's algorithm can produce each."""
    if not profiles:
        fail("You returned no profiles, but there is always at least one.")
    for profile in map(tuple, profiles):
        if profile in expected:
            continue
        if tuple(sorted(profile)) in expected:
            fail(f"The lengths in the profile {profile!a:.80} must be in ascending order.")
        fail(f"Huffman's algorithm cannot produce the profile {profile!a:.80} for these weights.")


def require_all_profiles(profiles: Profiles, expected: Profiles) -> None:
    """Fail unless the profiles are exactly those that Huffman's algorithm can produce."""
    require_possible_profiles(profiles, expected)
    missing = set(map(tuple, expected)) - set(map(tuple, profiles))
    if missing:
        fail(f"The profile {min(missing)} is missing. One way of breaking the ties produces it.")


def require_ascii_bits(text: str, bits: str, expected: str) -> None:
    """Fail unless the bits are correct, and explain the first character whose bits are wrong."""
    message = "Your output has extra bits at the end."
    for index, char in enumerate(text):
        start = ascii7.WIDTH * index
        wanted = expected[start : start + ascii7.WIDTH]
        if not bits.startswith(wanted, start):
            message = (
                f"text[{index}] is {char!a}. Its ASCII number is {ord(char)}, "
                f"so its bits must be {wanted}."
            )
            break
    expect(bits, equals=expected, message=message)


def require_ascii_added(corpus: str, covered: str) -> None:
    """Fail unless `covered` is the corpus plus every ASCII character, in any order."""
    wanted = ascii7.cover_ascii(corpus)
    if covered == wanted or (len(covered) == len(wanted) and sorted(covered) == sorted(wanted)):
        return
    for char, count in Counter(wanted).items():
        if covered.count(char) != count:
            fail(
                f"The count of {char!a} in your answer is {covered.count(char):,}, but it must be "
                f"{count:,}. Its count in the corpus is {corpus.count(char):,}."
            )
    fail("Your answer has characters that are not ASCII and are not in the corpus.")


def is_possible_ratio(text: str, corpus: str, ratio: float) -> bool:
    """Return whether some optimal code for the corpus gives the text this ratio."""
    if not 0 < ratio < len(ascii7.ALPHABET):  # a huge int would overflow a float
        return False
    bits = ratio * ascii7.WIDTH * len(text)
    return isclose(bits, round(bits)) and round(bits) in _possible_lengths(text, corpus)


def require_ratio(text: str, corpus: str, ratio: float, expected: float) -> None:
    """Fail unless some optimal code gives this ratio, and show the ratios that are possible."""
    if ratio == expected or is_possible_ratio(text, corpus, ratio):
        return
    lengths, ascii_bits = _possible_lengths(text, corpus), ascii7.WIDTH * len(text)
    sizes = _join_choices([str(length) for length in lengths])
    unit = "bit" if lengths == [1] else "bits"
    ties = ", depending on how ties are broken" if len(lengths) > 1 else ""
    fail(
        f"With a Huffman code for the corpus, the text takes {sizes} {unit}{ties}. "
        f"In ASCII, it takes {ascii_bits} bits.",
        expected=_join_choices([f"{length} / {ascii_bits}" for length in lengths]),
    )


def _join_choices(choices: list[str]) -> str:
    """Join the choices with "or". If there are many, leave out the ones in the middle."""
    if len(choices) > _MAX_LENGTHS_SHOWN:
        choices = [*choices[:3], "...", choices[-1]]
    return " or ".join(choices)


def _possible_lengths(text: str, corpus: str) -> list[int]:
    return sorted(encoded_lengths(text, count_symbols(corpus)))
