# Student B, homework 4

def char_count(text):
    d = {}
    for ch in text:
        if ch in d:
            d[ch] += 1
        else:
            d[ch] = 1
    return d

def build_huffman_tree(counts):
    lst = [[counts[ch], ch] for ch in counts]
    while len(lst) > 1:
        lst.sort(key=lambda x: x[0], reverse=True)
        a = lst.pop()
        b = lst.pop()
        lst.append([a[0] + b[0], (b[1], a[1])])
    return lst[0][1]

def helper(tree, s, d):
    if type(tree) == str:
        d[tree] = s
    else:
        helper(tree[0], s + '0', d)
        helper(tree[1], s + '1', d)

def generate_hcode(tree):
    if type(tree) == str:   # only one letter
        return {tree: '1'}
    d = {}
    helper(tree, '', d)
    return d

def compress(text, hcode):
    res = ''
    for ch in text:
        res += hcode[ch]
    return res

def decompress(bits, tree):
    if type(tree) == str:
        return tree * len(bits)
    rev = {v: k for k, v in generate_hcode(tree).items()}
    res = ''
    cur = ''
    for b in bits:
        cur += b
        if cur in rev:
            res += rev[cur]
            cur = ''
    return res
