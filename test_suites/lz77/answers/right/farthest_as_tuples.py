# Takes the farthest of equal matches, and uses tuples throughout.
import re
from fractions import Fraction


def lz_compress(text, W=2**12 - 1, L=2**5 - 1):
    tokens, place = (), 0
    while place < len(text):
        for length in range(min(L, len(text) - place), 2, -1):
            start = text.find(text[place : place + length], max(0, place - W))
            if start < place:
                tokens += ((place - start, length),)
                place += length
                break
        else:
            tokens += (text[place],)
            place += 1
    return tokens


def lz_decompress(tokens):
    text = ""
    for token in tokens:
        text += token if len(token) == 1 else (text[-token[0] :] * token[1])[: token[1]]
    return text


def inter_to_bin(tokens):
    return "".join(f"{ord(t):08b}" if len(t) == 1 else f"1{t[0]:012b}{t[1]:05b}" for t in tokens)


def bin_to_inter(bits):
    return tuple(
        chr(int(char, 2)) if char else (int(back, 2), int(length, 2))
        for char, back, length in re.findall("0(.{7})|1(.{12})(.{5})", bits)
    )


def lz_ratio(text):
    return Fraction(len(inter_to_bin(lz_compress(text))), 7 * len(text))
