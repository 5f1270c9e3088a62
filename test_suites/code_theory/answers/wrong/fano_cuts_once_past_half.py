# base: model
# fails: shannon_fano.cuts


def shannon_fano(weights):
    def words(row, prefix):
        if len(row) == 1:
            return {row[0]: prefix or "0"}
        total, head, cut = sum(map(weights.get, row)), 0, 0
        while 2 * head < total:
            head, cut = head + weights[row[cut]], cut + 1
        return words(row[:cut], prefix + "0") | words(row[cut:], prefix + "1")

    return words(sorted(weights, key=weights.get, reverse=True), "")
