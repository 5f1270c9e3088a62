# base: model
# fails: char_count.exact, char_count.empty


def char_count(text):
    counts = {chr(point): 0 for point in range(128)}
    for char in text:
        counts[char] = counts.get(char, 0) + 1
    return counts
