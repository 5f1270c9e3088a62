"""lzw keeps the hand-out's promises, and names the faults that it knows."""

import pytest

from reference import lzw
from test_suites.lzw.cases import uses_unfinished_code
from tests.suites.assignments import open_suite


@pytest.fixture(scope="module")
def suite():
    with open_suite("lzw") as suite:
        yield suite


def test_the_handout(suite):
    suite.assert_handout_is_true()


def test_strange_answers(suite):
    suite.assert_malformed_answers_fail()


@pytest.mark.parametrize("task", ["lzw_compress", "lzw_decompress"])
def test_the_data_reaches_the_limits_and_stays_inside(suite, task):
    suite.assert_has_generated_and_large_cases(task)

    def data(name):
        return [c.args[0] if task == "lzw_compress" else c.expected for c in suite.corpus[name]]

    assert min(len(set(item)) for item in data(task)) == 2
    assert max(map(len, data(task))) == 5_000
    assert set().union(*data(task)) == set(range(256))
    for end in (0, -1):
        assert {item[end] for item in data(task)} >= set(b"\0\r\n 01aA\x80\xff")
    [growing] = data(f"{task}.large_table")
    assert len(growing) == 5_000
    assert max(lzw.compress(growing)) > 5_000


def test_unfinished_codes_are_kept_out_of_the_check_that_promises_so(suite):
    assert uses_unfinished_code([97, 256])
    assert not uses_unfinished_code([97, 98, 256])
    lost = suite.failed_checks(
        suite.read("answers/wrong/decompress_unfinished_code_raises.py"), "lzw_decompress"
    )
    assert set(lost) == {"lzw_decompress.any_codes", "lzw_decompress.one_symbol"}
    assert lost["lzw_decompress.any_codes"].counterexample.call == "lzw_decompress([97, 256, 98])"
    assert lost["lzw_decompress.any_codes"].mistake == "code-used-at-once"


def test_a_doubled_guess_at_the_unfinished_code_is_named(suite):
    source = suite.model.replace("previous + previous[:1]", "previous * 2")
    check = suite.failed_checks(source, "lzw_decompress")["lzw_decompress.any_codes"]
    assert check.mistake == "code-used-at-once"


@pytest.mark.parametrize(
    ("codes", "lossless", "longest"),
    [
        ((97, 98, 256), None, None),
        ([97, 98, 97, 98], None, "At data[2] the longest phrase in the table is b'ab'"),
        ([97, 98, 300], "code 300 is not in the table", "its code, 256, comes next"),
        ([97, 98], "other data", "its code, 256, comes next"),
        ([97, 98, 256, 0], "other data", "go on after the data"),
    ],
)
def test_what_is_said_of_codes(suite, codes, lossless, longest):
    for name, wanted in (("lossless", lossless), ("longest_phrases", longest)):
        said = suite.failure_message(f"lzw_compress.{name}", [b"abab"], codes)
        assert wanted in said if wanted else said is None
