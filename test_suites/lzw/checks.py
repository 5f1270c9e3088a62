"""The checks of lzw. Each docstring is the sentence that the student reads."""

from grader import expect, fail
from reference import lzw
from test_suites.lzw import cases
from test_suites.lzw.tasks import lzw_compress, lzw_decompress

Codes = list[int]


@lzw_compress.check(points=10)
def lossless(data: bytes, codes: Codes) -> None:
    """`lzw_compress` returns codes that decompress to the original data."""
    if len(codes) > len(data):  # this also limits the time that decompressing them takes
        fail(
            f"You returned {len(codes)} codes for only {len(data)} bytes. "
            "Each code must stand for at least one byte."
        )
    try:
        decoded = lzw.decompress(codes)
    except ValueError as error:
        fail(f"Your codes cannot be decompressed: {error!s:.80}.")
    expect(decoded, equals=data, message="Your codes do not decompress to the original data.")


@lzw_compress.check(points=32)
def longest_phrases(data: bytes, codes: Codes, expected: Codes) -> None:
    """`lzw_compress` always uses the longest matching phrase in the table."""
    _require_codes(codes, expected)


@lzw_compress.check(points=6, name="large_table", cases=cases.large_table)
def compress_large_table(data: bytes, codes: Codes, expected: Codes) -> None:
    """`lzw_compress` keeps adding phrases when the table has thousands of codes."""
    _require_codes(codes, expected)


@lzw_compress.check(points=1, name="empty", cases=[(b"",)])
def compress_empty(data: bytes, codes: Codes, expected: Codes) -> None:
    """`lzw_compress` returns an empty list for `b""`."""
    _require_codes(codes, expected)


@lzw_compress.check(points=1, name="one_symbol", cases=cases.ONE_SYMBOL)
def compress_one_symbol(data: bytes, codes: Codes, expected: Codes) -> None:
    """`lzw_compress` works when all the bytes are the same."""
    _require_codes(codes, expected)


@lzw_decompress.check(points=20, cases=cases.known_codes)
def known_codes(codes: Codes, data: bytes, expected: bytes) -> None:
    """`lzw_decompress` returns the original data when every code is already in its table."""
    _require_data(data, expected)


@lzw_decompress.check(points=20)
def any_codes(codes: Codes, data: bytes, expected: bytes) -> None:
    """`lzw_decompress` returns the original data, even when a code is not in its table yet."""
    _require_data(data, expected)


@lzw_decompress.check(
    points=5, name="large_table", cases=lambda: cases.as_codes(cases.large_table())
)
def decompress_large_table(codes: Codes, data: bytes, expected: bytes) -> None:
    """`lzw_decompress` keeps adding phrases when the table has thousands of codes."""
    _require_data(data, expected)


decompress_arguments = lzw_decompress.leaves_arguments_alone(points=3)


@lzw_decompress.check(points=1, name="empty", cases=[([],)])
def decompress_empty(codes: Codes, data: bytes, expected: bytes) -> None:
    """`lzw_decompress` returns `b""` for an empty list of codes."""
    _require_data(data, expected)


@lzw_decompress.check(points=1, name="one_symbol", cases=cases.as_codes(cases.ONE_SYMBOL))
def decompress_one_symbol(codes: Codes, data: bytes, expected: bytes) -> None:
    """`lzw_decompress` works when all the bytes of the original data are the same."""
    _require_data(data, expected)


def _require_data(data: bytes, expected: bytes) -> None:
    expect(data, equals=expected, message="Your output is not the original data.")


def _require_codes(codes: Codes, expected: Codes) -> None:
    """Fail unless the codes are correct, and explain the first code that is wrong or missing."""
    if list(codes) == expected:
        return
    index = 0
    while index < min(len(codes), len(expected)) and codes[index] == expected[index]:
        index += 1
    if index == len(expected):
        message = "You returned extra codes after the end of the data."
    else:
        before = lzw.decompress(expected[:index])
        phrase = lzw.decompress(expected[: index + 1]).removeprefix(before)
        message = (
            f"At data[{len(before)}], the longest matching phrase in the table is {phrase!a:.80}, "
            f"so the next code must be {expected[index]}."
        )
    expect(codes, equals=expected, message=message)
