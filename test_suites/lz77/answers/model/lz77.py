"""LZ77 on ASCII. A token is a character, or [back, length] for a repeat."""

WINDOW = 4095
LONGEST = 31


def match_length(text, place, back, longest):
    length = 0
    for char in text[place : place + longest]:
        if char != text[place - back + length]:
            break
        length += 1
    return length


def parse(text, window, longest):
    tokens = []
    place = 0
    while place < len(text):
        token, size = text[place], 1
        for back in range(1, min(place, window) + 1):
            length = match_length(text, place, back, longest)
            if length >= 3 and length > size:
                token, size = [back, length], length
        tokens.append(token)
        place += size
    return tokens


def bits_of(token):
    if isinstance(token, str):
        return "0" + format(ord(token), "07b")
    back, length = token
    return "1" + format(back, "012b") + format(length, "05b")


def lz_compress(text, W=WINDOW, L=LONGEST):
    return parse(text, W, L)


def lz_decompress(tokens):
    text = ""
    for token in tokens:
        if isinstance(token, str):
            text += token
        else:
            back, length = token
            for _ in range(length):
                text += text[-back]
    return text


def inter_to_bin(tokens):
    return "".join(map(bits_of, tokens))


def bin_to_inter(bits):
    tokens = []
    while bits:
        if bits.startswith("0"):
            tokens.append(chr(int(bits[:8], 2)))
            bits = bits[8:]
        else:
            tokens.append([int(bits[1:13], 2), int(bits[13:18], 2)])
            bits = bits[18:]
    return tokens


def lz_ratio(text):
    bits = sum(len(bits_of(token)) for token in parse(text, WINDOW, LONGEST))
    return bits / (7 * len(text))
