"""Compare bit packing and 7-bit ASCII with the bitarray package."""

import pytest
from bitarray import bitarray
from bitarray.util import int2ba

from reference import ascii7, bits
from tests.reference.brute_force import bit_strings


def test_packing_agrees_with_bitarray():
    for string in [*bit_strings(range(11)), "0" * 16, "001" * 10_000]:
        assert bits.pack(string) == bitarray(string).tobytes()
        assert bits.unpack(bits.pack(string), len(string)) == string


def test_every_character_takes_seven_bits():
    expected = "".join(int2ba(number, 7).to01() for number in range(128))
    assert ascii7.ascii_to_bits(ascii7.ALPHABET) == expected


def test_cover_ascii_adds_every_character_once():
    assert sorted(map(ord, ascii7.cover_ascii("aa"))) == sorted([97, 97, *range(128)])


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (bits.pack, ["1_0"], "0 and 1"),
        (bits.unpack, [b"a", 9], "cannot take 9 bits"),
        (bits.unpack, [b"a", -1], "cannot take -1 bits"),
        (bits.to_bits, [-1, 4], "does not fit"),
        (ascii7.ascii_to_bits, ["\x80"], "does not fit"),
        (ascii7.compression_ratios, ["", "ab"], "empty"),
    ],
)
def test_invalid_input_raises_an_error_that_explains_why(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)
