# base: model
# fails: length_profiles.complete


def length_profiles(weights):
    found = set()
    for sign in (1, -1):
        forest = [(weight, [0]) for weight in weights.values()]
        while len(forest) > 1:
            (m, left), (n, right), *others = sorted(forest, key=lambda t: (t[0], sign * max(t[1])))
            forest = [(m + n, [depth + 1 for depth in left + right]), *others]
        found.add(tuple(sorted(depth or 1 for depth in forest[0][1])))
    return found
