# base: model
# fails: lz_compress.lossless


def lz_compress(text, W=4095, L=31):
    tokens, place = [], 0
    while place < len(text):
        backs = range(1, min(len(text) - 1, W) + 1)
        length, back = max(((match_length(text, place, b, L), b) for b in backs), default=(0, 0))
        tokens.append([back, length] if length >= 3 else text[place])
        place += length if length >= 3 else 1
    return tokens
