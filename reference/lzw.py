"""LZW compression of bytes.

A table maps phrases (strings of bytes) to codes. It starts with the 256 single bytes as codes 0 to
255, and it has no size limit.
"""

from collections.abc import Iterable


def compress(data: bytes) -> list[int]:
    """Return the codes for the data.

    Each step outputs the code of the longest phrase in the table that matches the data. It then
    adds that phrase, followed by the next byte, to the table.
    """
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
    """Return the data for the codes.

    This builds the same table as `compress`, but it adds each phrase one step later.
    """
    table = [bytes([byte]) for byte in range(256)]
    data = bytearray()
    previous = b""
    for code in codes:
        if 0 <= code < len(table):
            phrase = table[code]
        elif code == len(table) and previous:
            # The compressor used this code immediately after adding it. A new phrase is the
            # previous phrase plus the first byte of the next one. Here the next one is the new
            # phrase itself, so that byte is also the first byte of the previous phrase.
            phrase = previous + previous[:1]
        else:
            raise ValueError(f"code {code} is not in the table yet")
        if previous:
            table.append(previous + phrase[:1])
        data += phrase
        previous = phrase
    return bytes(data)
