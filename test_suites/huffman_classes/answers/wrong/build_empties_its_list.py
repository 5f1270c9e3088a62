# base: model
# fails: build_huffman.arguments

build = build_huffman


def build_huffman(freq_list):
    return build([freq_list.pop() for _ in range(len(freq_list))])
