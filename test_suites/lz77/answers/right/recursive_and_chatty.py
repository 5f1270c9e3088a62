# Tries longer slices at every distance, recurses once for each token, and prints.


def lz_compress(text, W=4095, L=31, place=0):
    if place == len(text):
        return []
    best = [0, 2]
    for back in range(1, min(W, place) + 1):
        for length in range(best[1] + 1, min(L, len(text) - place) + 1):
            if text[place - back :][:length] != text[place:][:length]:
                break
            best = [back, length]
    if best[0]:
        print("match", best)
        return [best] + lz_compress(text, W, L, place + best[1])
    return [text[place]] + lz_compress(text, W, L, place + 1)


def lz_decompress(tokens):
    text = ""
    for token in tokens:
        match token:
            case [back, length]:
                while length:
                    piece = text[-back:][:length]
                    text, length = text + piece, length - len(piece)
            case _:
                text += token
    return text


def digits(number, width):
    return digits(number // 2, width - 1) + str(number % 2) if width else ""


def inter_to_bin(tokens):
    bits = ""
    for token in tokens:
        if isinstance(token, str):
            bits += "0" + digits(ord(token), 7)
        else:
            bits += "1" + digits(token[0], 12) + digits(token[1], 5)
    return bits


def bin_to_inter(bits):
    tokens, pending = [], ""
    for bit in bits:
        pending += bit
        if pending[0] == "0" and len(pending) == 8:
            tokens.append(chr(int(pending, 2)))
            pending = ""
        elif len(pending) == 18:
            tokens.append([int(pending[1:-5], 2), int(pending[-5:], 2)])
            pending = ""
    return tokens


def lz_ratio(text):
    return len(inter_to_bin(lz_compress(text))) / len(text) / 7


print(lz_compress("abcabc"))
