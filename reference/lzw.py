"""LZW on bytes. Codes 0 to 255 are the bytes themselves, and the table grows without bound."""

from collections.abc import Iterable


def compress(data: bytes) -> list[int]:
    """Send the longest known phrase, then learn that phrase plus the byte after it."""
    table = {bytes([byte]): byte for byte in range(256)}
    codes = []
    phrase = b""
    for byte in data:
        longer = phrase + bytes([byte])
        if longer in table:
            phrase = longer
        else:
            codes.append(table[phrase])
            table[longer] = len(table)
            phrase = bytes([byte])
    if phrase:
        codes.append(table[phrase])
    return codes


def decompress(codes: Iterable[int]) -> bytes:
    """The data. The table is rebuilt one step behind the compressor's."""
    table = [bytes([byte]) for byte in range(256)]
    data = bytearray()
    previous = b""
    for code in codes:
        if 0 <= code < len(table):
            phrase = table[code]
        elif code == len(table) and previous:
            # Used as soon as it was made: it starts with the previous phrase, and so ends
            # with that phrase's first byte.
            phrase = previous + previous[:1]
        else:
            raise ValueError(f"code {code} is not in the table yet")
        if previous:
            table.append(previous + phrase[:1])
        data += phrase
        previous = phrase
    return bytes(data)
