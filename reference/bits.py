"""Convert bit strings to and from numbers and bytes.

A bit string is a str of "0" and "1", with the most significant bit first.
"""


def to_bits(number: int, width: int) -> str:
    """Write a number in exactly `width` bits."""
    if not 0 <= number < 2**width:
        raise ValueError(f"{number} does not fit in {width} bits")
    return f"{number:0{width}b}" if width else ""


def from_bits(bits: str, width: int) -> int:
    """Read a number from exactly `width` bits."""
    if len(bits) != width:
        raise ValueError(f"expected {width} bits, found {len(bits)}")
    if not set(bits) <= {"0", "1"}:  # int() would also accept signs, spaces and underscores
        raise ValueError("a bit string may contain only 0 and 1")
    return int(bits or "0", 2)


def pack(bits: str) -> bytes:
    """Pack eight bits into each byte.

    The last byte is padded with zeros, so `unpack` must be told the number of bits.
    """
    size = (len(bits) + 7) // 8
    return from_bits(bits.ljust(8 * size, "0"), 8 * size).to_bytes(size)


def unpack(data: bytes, length: int) -> str:
    """Return the first `length` bits of the data."""
    if not 0 <= length <= 8 * len(data):
        raise ValueError(f"cannot take {length} bits from {len(data)} bytes")
    return to_bits(int.from_bytes(data), 8 * len(data))[:length]
