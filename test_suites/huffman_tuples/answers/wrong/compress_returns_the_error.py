# base: model
# fails: compress.unknown_symbol


def compress(text, hcode):
    try:
        return "".join(hcode[char] for char in text)
    except KeyError as error:
        return f"no word for {error}"
