import re

char_count = lambda s: {c: len(re.findall(re.escape(c), s)) for c in set(s)}


def build_huffman_tree(d):
    f = [(n, -ord(c), c) for c, n in d.items()]
    while f[1:]:
        a, b, *f = sorted(f)
        f += [(a[0] + b[0], min(a[1], b[1]), (b[2], a[2]))]
    return f[0][2]


walk = lambda t, p: [(t, p or "0")] if len(t) < 2 else walk(t[0], p + "0") + walk(t[1], p + "1")
generate_hcode = lambda t: dict(walk(t, ""))
compress = lambda s, h: re.sub("(?s).", lambda m: h[m[0]], s)


def decompress(b, t):
    r = {w: c for c, w in walk(t, "")}
    return re.sub("|".join(r), lambda m: r[m[0]], b) if len(r) > 1 else t * len(b)
