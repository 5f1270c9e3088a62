# base: model
# fails: lz_compress.greedy


def lz_compress(text, W=4095, L=31):
    tokens, place = [], 0
    while place < len(text):
        found = ([back, match_length(text, place, back, L)] for back in range(1, min(place, W) + 1))
        match = next((match for match in found if match[1] >= 3), None)
        tokens.append(match or text[place])
        place += match[1] if match else 1
    return tokens
