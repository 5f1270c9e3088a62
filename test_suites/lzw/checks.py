"""What each function must do, and what that is worth."""

from grader import expect, fail
from reference import lzw
from test_suites.lzw import cases
from test_suites.lzw.tasks import lzw_compress, lzw_decompress

Codes = list[int]


@lzw_compress.check(points=10)
def lossless(data: bytes, codes: Codes) -> None:
    """An LZW decoder gets the data back from the codes."""
    if len(codes) > len(data):  # this also bounds the work of decoding them
        fail(f"Each code stands for a byte or more, but {len(data)} bytes got {len(codes)} codes.")
    try:
        decoded = lzw.decompress(codes)
    except ValueError as error:
        fail(f"A decoder cannot read your codes: {error!s:.80}.")
    expect(decoded, equals=data, message="Your codes decode to other data.")


@lzw_compress.check(points=32)
def longest_phrases(data: bytes, codes: Codes, expected: Codes) -> None:
    """Each code is that of the longest phrase in the table."""
    _require_codes(codes, expected)


@lzw_compress.check(points=6, name="large_table", cases=cases.large_table)
def many_codes(data: bytes, codes: Codes, expected: Codes) -> None:
    """The table never stops growing."""
    _require_codes(codes, expected)


@lzw_compress.check(points=1, name="empty", cases=[(b"",)])
def no_codes(data: bytes, codes: Codes, expected: Codes) -> None:
    """No data gives no codes."""
    _require_codes(codes, expected)


@lzw_compress.check(points=1, name="one_symbol", cases=cases.ONE_SYMBOL)
def codes_of_a_run(data: bytes, codes: Codes, expected: Codes) -> None:
    """Data that repeats one byte can be compressed."""
    _require_codes(codes, expected)


@lzw_decompress.check(points=20, cases=cases.finished_codes)
def known_codes(codes: Codes, data: bytes, expected: bytes) -> None:
    """The data is right when each code is already in the decoder's table."""
    _require_data(data, expected)


@lzw_decompress.check(points=20)
def any_codes(codes: Codes, data: bytes, expected: bytes) -> None:
    """The data is always right, even when a code is used as soon as it is made."""
    _require_data(data, expected)


@lzw_decompress.check(
    points=5, name="large_table", cases=lambda: cases.compressed(cases.large_table())
)
def many_phrases(codes: Codes, data: bytes, expected: bytes) -> None:
    """The table never stops growing."""
    _require_data(data, expected)


codes_unchanged = lzw_decompress.leaves_arguments_alone(points=3)


@lzw_decompress.check(points=1, name="empty", cases=[([],)])
def no_data(codes: Codes, data: bytes, expected: bytes) -> None:
    """No codes give no data."""
    _require_data(data, expected)


@lzw_decompress.check(points=1, name="one_symbol", cases=cases.compressed(cases.ONE_SYMBOL))
def run_of_codes(codes: Codes, data: bytes, expected: bytes) -> None:
    """Data that repeats one byte comes back."""
    _require_data(data, expected)


def _require_data(data: bytes, expected: bytes) -> None:
    expect(data, equals=expected, message="The data is wrong.")


def _require_codes(codes: Codes, expected: Codes) -> None:
    """Fails with the first phrase that has the wrong code, or none."""
    if list(codes) == expected:
        return
    pairs = enumerate(zip(codes, expected, strict=False))
    index = next((i for i, (a, b) in pairs if a != b), min(len(codes), len(expected)))
    done = lzw.decompress(expected[:index])
    if index == len(expected):
        message = "Your codes go on after the data has ended."
    else:
        phrase = lzw.decompress(expected[: index + 1]).removeprefix(done)
        message = (
            f"At data[{len(done)}] the longest phrase in the table is {phrase!a:.80}, so its code, "
            f"{expected[index]}, comes next."
        )
    expect(codes, equals=expected, message=message)
