# base: model
# fails: weighted_length.total
# mistake: paired-by-position


def weighted_length(code, weights):
    return sum(len(word) * weight for word, weight in zip(code.values(), weights.values()))
