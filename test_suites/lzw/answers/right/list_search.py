# The table is a list of Latin-1 strings that is searched from end to end. It prints as it goes.


def lzw_compress(data):
    phrases, codes, current = [chr(n) for n in range(256)], [], ""
    for char in data.decode("latin-1"):
        if current + char not in phrases:
            codes.append(phrases.index(current))
            phrases.append(current + char)
            current = ""
        current += char
    print("table size", len(phrases))
    return codes + [phrases.index(current)] if current else codes


def lzw_decompress(codes):
    phrases, text = [chr(n) for n in range(256)], ""
    for code in codes:
        if text:
            phrases[-1] += phrases[code][0]
        text += phrases[code]
        phrases.append(phrases[code])
    return text.encode("latin-1")
