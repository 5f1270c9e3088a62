# Looks matches up by their first three characters, and takes any of the longest.
import io
import random
from collections import defaultdict
from os.path import commonprefix


def lz_compress(text, W=4095, L=31):
    seen, tokens, resume = defaultdict(list), [], 0
    for place, char in enumerate(text):
        starts = seen[text[place : place + 3]]
        if place == resume:
            matches = [
                [place - start, len(commonprefix([text[start:], text[place : place + L]]))]
                for start in starts
                if place - start <= W
            ]
            random.shuffle(matches)
            tokens.append(max(matches, key=lambda match: match[1], default=char))
            resume += tokens[-1][1] if matches else 1
        starts.append(place)
    return tokens


def lz_decompress(tokens):
    chars = []
    for token in tokens:
        if type(token) is list:
            start = len(chars) - token[0]
            chars.extend([chars[start + n % token[0]] for n in range(token[1])])
        else:
            chars.append(token)
    return "".join(chars)


def inter_to_bin(tokens):
    number = 1  # a leading 1 keeps the zeros after it
    for token in tokens:
        if type(token) is list:
            number = number << 18 | 1 << 17 | token[0] << 5 | token[1]
        else:
            number = number << 8 | ord(token)
    return bin(number)[3:]


def bin_to_inter(bits):
    stream, tokens = io.StringIO(bits), []
    while flag := stream.read(1):
        if flag == "1":
            tokens.append(list(divmod(int(stream.read(17), 2), 32)))
        else:
            tokens.append(chr(int(stream.read(7), 2)))
    return tokens


def lz_ratio(text):
    return sum(18 / 7 if type(t) is list else 8 / 7 for t in lz_compress(text)) / len(text)
