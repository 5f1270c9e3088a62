# The table holds links to shorter phrases, and the decoder returns a bytearray.


def lzw_compress(data):
    if not data:
        return []
    children, codes, node = {}, [], data[0]
    for byte in data[1:]:
        if (node, byte) in children:
            node = children[node, byte]
        else:
            codes.append(node)
            children[node, byte] = 256 + len(children)
            node = byte
    return codes + [node]


def lzw_decompress(codes):
    links, data = {}, bytearray()

    def spell(code):
        backwards = []
        while code > 255:
            code, byte = links[code]
            backwards.append(byte)
        return [code] + backwards[::-1]

    for place, code in enumerate(codes):
        if place:
            new, before = 255 + place, codes[place - 1]
            links[new] = before, spell(before if code == new else code)[0]
        data.extend(spell(code))
    return data
