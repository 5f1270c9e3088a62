# base: model
# Tries both orders of every merge, and returns the profiles as a list of lists, with repeats.


def length_profiles(weights):
    def finish(forest):
        if len(forest) == 1:
            yield tuple(sorted(max(depth, 1) for depth in forest[0][1]))
            return
        ordered = sorted(weight for weight, _ in forest)
        for i, j in permutations(range(len(forest)), 2):
            if [forest[i][0], forest[j][0]] == ordered[:2]:
                merged = sum(ordered[:2]), [depth + 1 for depth in forest[i][1] + forest[j][1]]
                yield from finish([t for k, t in enumerate(forest) if k not in (i, j)] + [merged])

    found = set(finish([(weight, [0]) for weight in weights.values()]))
    print(len(found), "profiles")
    return [list(profile) for profile in found] * 2


def is_prefix_free(code):
    for first in code:
        for second in code:
            if first != second and code[second][: len(code[first])] == code[first]:
                return False
    return True
