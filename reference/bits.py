"""Strings of 0 and 1: numbers of a fixed width, and packing into bytes. The high bit is first."""


def to_bits(number: int, width: int) -> str:
    """The number in exactly `width` bits."""
    if not 0 <= number < 2**width:
        raise ValueError(f"{number} does not fit in {width} bits")
    return f"{number:0{width}b}" if width else ""


def from_bits(bits: str, width: int) -> int:
    """The number that exactly `width` bits spell."""
    if len(bits) != width:
        raise ValueError(f"expected {width} bits, found {len(bits)}")
    if not set(bits) <= {"0", "1"}:  # int() alone would take signs, spaces and underscores
        raise ValueError("bits are written 0 and 1")
    return int(bits or "0", 2)


def pack(bits: str) -> bytes:
    """Eight bits to a byte. Zeros fill the last one, so the reader needs to know the length."""
    size = (len(bits) + 7) // 8
    return from_bits(bits.ljust(8 * size, "0"), 8 * size).to_bytes(size)


def unpack(data: bytes, length: int) -> str:
    """The first `length` bits of the data."""
    if not 0 <= length <= 8 * len(data):
        raise ValueError(f"cannot take {length} bits from {len(data)} bytes")
    return to_bits(int.from_bytes(data), 8 * len(data))[:length]
