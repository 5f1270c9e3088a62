# base: model
# fails: huffman_decode.one_symbol

with_bits = huffman_decode


def huffman_decode(source, target):
    if not Path(source).read_bytes().endswith(b"\n"):
        with_bits(source, target)
