# base: model
# fails: shannon_fano.prefix_free
# mistake: reversed-words


_fano = shannon_fano


def shannon_fano(weights):
    return {symbol: word[::-1] for symbol, word in _fano(weights).items()}
