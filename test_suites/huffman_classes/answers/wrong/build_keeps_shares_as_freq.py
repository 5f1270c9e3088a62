# base: model
# fails: build_huffman.freqs

build = build_huffman


def build_huffman(freq_list):
    return build([(char, count / 128) for char, count in freq_list])
