# base: model
# fails: encode.optimal
# mistake: shannon-fano

from itertools import accumulate


def make_code(counts):
    def split(chars, path):
        if len(chars) <= 1:
            return dict.fromkeys(chars, path or "0")
        *heads, total = accumulate(counts[char] for char in chars)
        gaps = [abs(total - 2 * head) for head in heads]
        cut = gaps.index(min(gaps)) + 1
        return split(chars[:cut], path + "0") | split(chars[cut:], path + "1")

    return split(sorted(counts, key=counts.get, reverse=True), "")
