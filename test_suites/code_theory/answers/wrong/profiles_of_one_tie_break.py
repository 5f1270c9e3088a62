# base: model
# fails: length_profiles.complete
# mistake: one-tie-break


def length_profiles(weights):
    forest = [(weight, [0]) for weight in weights.values()]
    while len(forest) > 1:
        (m, left), (n, right), *others = sorted(forest)
        forest = [(m + n, [depth + 1 for depth in left + right]), *others]
    return {tuple(sorted(depth or 1 for depth in forest[0][1]))}
