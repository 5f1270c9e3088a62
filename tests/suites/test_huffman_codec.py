"""huffman-codec: inferring a code, the reordered decode, the key's journey and the [rules]."""

from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader import grade
from grader.assignment.load import load_assignment
from grader.core.submission import Submission
from grader.engine.grading import Grader
from reference.codes import is_prefix_free
from reference.huffman import code_from_tree, count_symbols, encode, huffman_tree
from test_suites.huffman.rules import Rules
from test_suites.huffman_codec.inference import fitting_codes, reordering
from test_suites.huffman_codec.tasks import fewest_bits
from tests import huffman_tuples

ASSIGNMENT = load_assignment("huffman-codec")
MODEL = (ASSIGNMENT.folder / "answers" / "model" / "huffman.py").read_text(encoding="utf-8")
MODEL += "\nusual_encode, usual_decode = encode, decode\n"


@pytest.fixture(scope="module")
def grader():
    with Grader(ASSIGNMENT) as opened:
        yield opened


def submission(change):
    return Submission("student-a", {"huffman.py": (MODEL + change).encode()})


def lost(grader, change):
    return huffman_tuples.lost(grader.grade(submission(change)))


@pytest.mark.parametrize("task", ["encode", "decode"])
def test_the_corpus_keeps_the_hand_outs_promises(grader, task):
    assert ASSIGNMENT.max_score == 100
    assert sum(case.generated for case in grader.corpus[task]) >= 200
    texts = [case.args[0] for case in grader.corpus[task]]
    assert set(map(chr, range(128))) <= set("".join(texts))
    sizes = [len(set(text)) for text in texts]
    assert (min(sizes), max(sizes), max(map(len, texts))) == (2, 300, 5_000)
    for end in (0, -1):
        assert set("\0\r\n 01aA\u20ac\U0001f600") <= {text[end] for text in texts}


@pytest.mark.parametrize(
    ("text", "bits"),
    [
        ("aaaaaaaabbbcdefgh", 41),
        ("abracadabra", 23),
        ("ABRACADABRA!", 28),
        ("a fast runner need never be afraid of the dark", 165),
        ("aaaabbcdddeee", 29),
        ("aaabaacaad", 15),
    ],
)
def test_the_worked_optima_are_asked_for(grader, text, bits):
    assert [text] in [case.args for case in grader.corpus["encode"]]
    assert fewest_bits(text, Rules()) == bits


@pytest.mark.parametrize(
    ("text", "bits", "words"),
    [
        ("aaabaacaad", "000100011000111", "0 10 110 111"),
        ("babd", "0011100101", "001 11 01"),
        ("deadcab", "1011001001100010", "10 11 00 011 010"),
        ("EDGE", "01100101001", "01 100 1010"),
    ],
)
def test_the_worked_codes_are_inferred(text, bits, words):
    assert dict(zip(dict.fromkeys(text), words.split(), strict=True)) in fitting_codes(text, bits)


def by_every_cut(text, bits):
    for cuts in combinations(range(1, len(bits)), len(text) - 1):
        words = [bits[start:end] for start, end in pairwise((0, *cuts, len(bits)))]
        code = dict(zip(text, words, strict=True))
        if encode(text, code) == bits and is_prefix_free(code):
            yield tuple(sorted(code.items()))


@given(st.text("abcd", min_size=2, max_size=5), st.text("01", max_size=10))
def test_inference_finds_what_trying_every_cut_finds(text, bits):
    for tried in (bits, encode(text, code_from_tree(huffman_tree(count_symbols(text))))):
        found = {tuple(sorted(code.items())) for code in fitting_codes(text, tried)}
        assert found == set(by_every_cut(text, tried))


@given(st.text("abcdefgh", min_size=2, max_size=14), st.randoms(use_true_random=True))
def test_an_optimal_code_is_always_among_those_found_and_reads_the_new_order(text, chance):
    counts = list(count_symbols(text).items())
    chance.shuffle(counts)
    code = code_from_tree(huffman_tree(dict(counts)))
    codes = fitting_codes(text, encode(text, code))
    assert code in codes
    if other := reordering(text, "", codes):
        reading = other[1][codes.index(code)]
        assert reading != text
        assert (sorted(reading), encode(reading, code)) == (sorted(text), other[0])


def test_no_order_is_asked_for_that_one_of_several_fitting_codes_could_not_read():
    codes = fitting_codes("abcde", "010011101100")
    assert sorted(" ".join(code.values()) for code in codes) == [
        "01 00 11 101 100",
        "010 011 10 11 00",
    ]
    assert reordering("abcde", "", codes) is None
    assert reordering("abcd", "", fitting_codes("abcd", "00011011")) == ("01101100", ["bcda"])


def test_a_search_that_cannot_finish_gives_up():
    assert fitting_codes("abcdefgh", "".join(f"{n:032b}" for n in range(97, 105))) is None
    assert fitting_codes("ab", "01" * 1_000_000) is None


@pytest.mark.parametrize(
    "answer",
    ["text", "(text, None)", "('', text)", "('01' * 400, 0)", "([0, 1], {})"],
)
def test_a_strange_answer_earns_next_to_nothing_and_gets_no_false_hint(grader, answer):
    failed = lost(grader, f"encode = lambda text: {answer}\ndecode = lambda bits, key: key")
    assert {"encode.optimal", "encode.prefix_free", "decode.round_trip"} <= failed.keys()
    assert "decode.reordered" in failed
    assert {check.mistake for check in failed.values()} <= {None, "empty-word"}


def test_a_key_that_cannot_be_copied_costs_only_the_decoder(grader):
    failed = lost(grader, "encode = lambda text: (usual_encode(text)[0], (c for c in text))")
    assert {check.task for check in failed.values()} == {"decode"}
    assert "cannot pickle 'generator'" in failed["decode.round_trip"].message


def test_a_fault_past_eight_symbols_gets_no_hint(grader):
    change = "def encode(t):\n b, k = usual_encode(t)\n return b + '0' * (len(k) > 8), k"
    assert lost(grader, change)["encode.optimal"].mistake is None


@pytest.mark.parametrize(
    ("rules", "change", "usually_lost"),
    [
        (
            'end_marker = "\\u0000"',
            "encode = lambda t: usual_encode(t + '\\0')\n"
            "decode = lambda b, k: usual_decode(b, k).partition('\\0')[0]",
            "encode.optimal",
        ),
        (
            'one_symbol = "zero_bits"',
            "encode = lambda t: ('', t) if len(set(t)) == 1 else usual_encode(t)\n"
            "decode = lambda b, k: k if isinstance(k, str) else usual_decode(b, k)",
            "encode.one_symbol",
        ),
        ('empty = "raises"', "encode = lambda t: t[0] and usual_encode(t)", "encode.empty"),
        (
            'empty = "one_bit"',
            "encode = lambda t: usual_encode(t) if t else ('0', {})",
            "encode.empty",
        ),
        (
            'alphabet = "ascii"',
            "encode = lambda t: usual_encode(t.encode('ascii').decode())",
            "encode.optimal",
        ),
    ],
)
def test_a_rule_allows_what_is_usually_wrong(grader, tmp_path, rules, change, usually_lost):
    report = grader.grade(submission(change), feedback=False, only=["encode"])
    assert usually_lost in {check.id for check in report.checks if check.status == "failed"}
    toml = f'extends = "huffman-codec"\n[rules]\n{rules}'
    (tmp_path / "assignment.toml").write_text(toml, encoding="utf-8")
    (tmp_path / "huffman.py").write_text(MODEL + change, encoding="utf-8")
    assert grade(tmp_path, tmp_path / "huffman.py").score == 100
