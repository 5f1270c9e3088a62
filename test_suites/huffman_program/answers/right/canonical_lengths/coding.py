# base: model
"""The header is 256 word lengths, the code canonical, and the decoder a regular expression."""

make_any_code = make_code


def canonical(lengths):
    code, number, width = {}, 0, 0
    for length, value in sorted((length, value) for value, length in enumerate(lengths) if length):
        number <<= length - width
        code[value], number, width = f"{number:0{length}b}", number + 1, length
    return code


def word_lengths(data):
    code = make_any_code(count(data))
    return bytes(len(code.get(value, "")) for value in range(256))


def table(data):
    code = canonical(word_lengths(data))
    print(*(f"{value} {code.get(value, '')}" for value in range(256)), sep="\n")


def compress(data):
    lengths = word_lengths(data)
    return lengths + pack(data.decode("latin-1").translate(canonical(lengths)))


def expand(data):
    import re

    values = {word: value for value, word in canonical(data[:256]).items()}
    return bytes(map(values.get, re.findall("|".join(values) or "none", unpack(data[256:]))))
