# base: model
# A table of common lengths, filled from the end, gives every match before the parse begins.


def lz_compress(text, W=4095, L=31):
    best = [(0, 0)] * len(text)
    for back in range(1, min(W, len(text)) + 1):
        run = 0
        for place in reversed(range(back, len(text))):
            run = run + 1 if text[place] == text[place - back] else 0
            best[place] = max(best[place], (min(run, L), back))
    tokens, place = [], 0
    while place < len(text):
        length, back = best[place]
        tokens.append((back, length) if length > 2 else text[place])
        place += length if length > 2 else 1
    return tokens
