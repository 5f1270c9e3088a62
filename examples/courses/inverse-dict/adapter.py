"""This course's decoder takes a dict from codeword to character, instead of a tree."""


def decompress(student, bits, tree):
    if isinstance(tree, str):  # if there is only one symbol, its codeword can be either bit
        return student.decompress(bits, {bits[:1] or "0": tree})
    return student.decompress(bits, _inverse_code(tree, ""))


def _inverse_code(node, path):
    if isinstance(node, str):
        return {path: node}
    return _inverse_code(node[0], path + "0") | _inverse_code(node[1], path + "1")
