"""Our decoder takes a dict from word to character, where the built-in's takes a tree."""


def decompress(student, bits, tree):
    if isinstance(tree, str):  # a lone symbol may have either bit
        return student.decompress(bits, {bits[:1] or "0": tree})
    return student.decompress(bits, _inverse(tree, ""))


def _inverse(node, path):
    if isinstance(node, str):
        return {path: node}
    return _inverse(node[0], path + "0") | _inverse(node[1], path + "1")
