"""What each function must do, and what that is worth."""

from test_suites.code_theory import cases, properties, tasks
from test_suites.code_theory.properties import Code, Profiles, Weights
from test_suites.huffman.properties import (
    require_one_symbol_code,
    require_prefix_free,
    require_symbols,
)


@tasks.is_prefix_free.check(points=8, name="verdict")
def prefix_verdict(code: Code, verdict: bool) -> None:
    """The answer is True exactly when no word starts another."""
    properties.require_prefix_verdict(code, verdict)


@tasks.is_prefix_free.check(points=2, name="equal_words", cases=cases.equal_words)
def prefix_of_equals(code: Code, verdict: bool) -> None:
    """A code that gives two symbols the same word is told from one that does not."""
    properties.require_prefix_verdict(code, verdict)


prefix_code_unchanged = tasks.is_prefix_free.leaves_arguments_alone(points=1)


@tasks.is_prefix_free.check(points=0.5, name="empty", cases=[({},)])
def prefix_of_none(code: Code, verdict: bool) -> None:
    """A code with no words is prefix-free."""
    properties.require_prefix_verdict(code, verdict)


@tasks.is_prefix_free.check(points=0.5, name="one_symbol", cases=cases.ONE_WORD)
def prefix_of_one(code: Code, verdict: bool) -> None:
    """A code with one word is prefix-free."""
    properties.require_prefix_verdict(code, verdict)


@tasks.is_uniquely_decodable.check(points=16, name="verdict")
def decodable_verdict(code: Code, verdict: bool, expected: bool) -> None:
    """The answer is True exactly when no string of bits has two readings."""
    properties.require_decodable_verdict(code, verdict, expected)


@tasks.is_uniquely_decodable.check(points=2, name="equal_words", cases=cases.equal_words)
def decodable_with_equals(code: Code, verdict: bool, expected: bool) -> None:
    """A code that gives two symbols the same word is told from one that does not."""
    properties.require_decodable_verdict(code, verdict, expected)


decodable_code_unchanged = tasks.is_uniquely_decodable.leaves_arguments_alone(points=1)


@tasks.is_uniquely_decodable.check(points=0.5, name="empty", cases=[({},)])
def decodable_with_none(code: Code, verdict: bool, expected: bool) -> None:
    """A code with no words is uniquely decodable."""
    properties.require_decodable_verdict(code, verdict, expected)


@tasks.is_uniquely_decodable.check(points=0.5, name="one_symbol", cases=cases.ONE_WORD)
def decodable_with_one(code: Code, verdict: bool, expected: bool) -> None:
    """A code with one word is uniquely decodable."""
    properties.require_decodable_verdict(code, verdict, expected)


@tasks.weighted_length.check(points=6)
def total(code: Code, weights: Weights, length: float) -> None:
    """The answer is the sum of each weight times the length of its word."""
    properties.require_weighted_length(code, weights, length)


total_arguments_unchanged = tasks.weighted_length.leaves_arguments_alone(points=1)


@tasks.weighted_length.check(points=0.5, name="empty", cases=[({}, {})])
def total_of_none(code: Code, weights: Weights, length: float) -> None:
    """No symbols take no bits."""
    properties.require_weighted_length(code, weights, length)


@tasks.weighted_length.check(points=0.5, name="one_symbol", cases=cases.ONE_WORD_AND_WEIGHT)
def total_of_one(code: Code, weights: Weights, length: float) -> None:
    """A code with one word has a weighted length too."""
    properties.require_weighted_length(code, weights, length)


@tasks.average_length.check(points=6)
def average(code: Code, weights: Weights, length: float) -> None:
    """The answer is the weighted length over the sum of the weights."""
    properties.require_average_length(code, weights, length)


average_arguments_unchanged = tasks.average_length.leaves_arguments_alone(points=1)


@tasks.average_length.check(points=1, name="one_symbol", cases=cases.ONE_WORD_AND_WEIGHT)
def average_of_one(code: Code, weights: Weights, length: float) -> None:
    """A code with one word has an average length too."""
    properties.require_average_length(code, weights, length)


@tasks.shannon_fano.check(points=4)
def prefix_free(weights: Weights, code: Code) -> None:
    """Each symbol, and nothing else, has a word, and no word starts another."""
    require_symbols(code, weights)
    require_prefix_free(code)


@tasks.shannon_fano.check(points=10)
def cuts(weights: Weights, code: Code) -> None:
    """Each bit cuts the sorted symbols where the two halves are closest in weight."""
    require_symbols(code, weights)
    require_prefix_free(code)
    properties.require_closest_cuts(code, weights)


fano_weights_unchanged = tasks.shannon_fano.leaves_arguments_alone(points=1)


@tasks.shannon_fano.check(points=1, name="one_symbol", cases=cases.ONE_WEIGHT)
def lone_word(weights: Weights, code: Code) -> None:
    """A lone symbol gets a word of one bit."""
    require_one_symbol_code(code, next(iter(weights)), cases.UNICODE)


@tasks.length_profiles.check(points=4)
def possible(weights: Weights, profiles: Profiles, expected: Profiles) -> None:
    """Huffman's algorithm can give each of the profiles."""
    properties.require_possible(profiles, expected)


@tasks.length_profiles.check(points=8)
def complete(weights: Weights, profiles: Profiles, expected: Profiles) -> None:
    """The profiles are all that Huffman's algorithm can give."""
    properties.require_all_profiles(profiles, expected)


profile_weights_unchanged = tasks.length_profiles.leaves_arguments_alone(points=1)


@tasks.length_profiles.check(points=1, name="one_symbol", cases=cases.ONE_WEIGHT)
def lone_profile(weights: Weights, profiles: Profiles, expected: Profiles) -> None:
    """A lone symbol gets a word of one bit, so its only profile is (1,)."""
    properties.require_all_profiles(profiles, expected)


@tasks.ascii2bits.check(points=5)
def seven_bits(text: str, bits: str, expected: str) -> None:
    """Each character is written as its ASCII number, in 7 bits."""
    properties.require_ascii_bits(text, bits, expected)


@tasks.ascii2bits.check(points=0.5, name="empty", cases=[("",)])
def no_bits(text: str, bits: str, expected: str) -> None:
    """An empty text has no bits."""
    properties.require_ascii_bits(text, bits, expected)


@tasks.ascii2bits.check(points=0.5, name="one_symbol", cases=cases.ONE_CHARACTER)
def bits_of_one(text: str, bits: str, expected: str) -> None:
    """A text that repeats one character is written too."""
    properties.require_ascii_bits(text, bits, expected)


@tasks.cover_ascii.check(points=4)
def once_more(corpus: str, covered: str) -> None:
    """The answer is the corpus with one more of every ASCII character."""
    properties.require_cover(corpus, covered)


@tasks.cover_ascii.check(points=0.5, name="empty", cases=[("",)])
def cover_of_none(corpus: str, covered: str) -> None:
    """An empty corpus gives every ASCII character once."""
    properties.require_cover(corpus, covered)


@tasks.cover_ascii.check(points=0.5, name="one_symbol", cases=cases.ONE_CHARACTER)
def cover_of_one(corpus: str, covered: str) -> None:
    """A corpus that repeats one character is covered too."""
    properties.require_cover(corpus, covered)


@tasks.compression_ratio.check(points=10, name="ratio")
def ratio_of_a_text(text: str, corpus: str, ratio: float, expected: float) -> None:
    """The ratio is the text's bits under an optimal code for the corpus, over its ASCII bits."""
    properties.require_ratio(text, corpus, ratio, expected)


@tasks.compression_ratio.check(points=1, name="one_symbol", cases=cases.ONE_IN_TEXT_OR_CORPUS)
def ratio_of_one(text: str, corpus: str, ratio: float, expected: float) -> None:
    """A text or a corpus that repeats one character has a ratio too."""
    properties.require_ratio(text, corpus, ratio, expected)
