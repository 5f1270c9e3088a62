# base: model
# fails: average_length.average
# mistake: divides-by-symbols


def average_length(code, weights):
    return cost(code, weights) / len(weights)
