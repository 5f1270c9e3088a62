# HW4 - works on the example from class

def char_count(text):
  freqs = {}
  for x in text.strip():
    freqs[x] = freqs.get(x, 0) + 1
  return freqs

def build_huffman_tree(counts):
  nodes = sorted(counts.items(), key=lambda p: p[1])
  while len(nodes) > 1:
    l = nodes.pop(0)
    r = nodes.pop(0)
    nodes.append(((l[0], r[0]), l[1] + r[1]))
  return nodes[0][0]

def generate_hcode(tree, code=""):
  if type(tree) is not tuple:
    return {tree: code or "0"}
  return generate_hcode(tree[0], code + "0") | generate_hcode(tree[1], code + "1")

def compress(text, hcode):
  return "".join(hcode.get(x, "") for x in text)

def decompress(bits, tree):
  if type(tree) is not tuple:
    return tree * len(bits)
  s = ""
  n = tree
  for b in bits:
    if type(n) is not tuple:
      s += n
      n = tree
    n = n[int(b)]
  return s
