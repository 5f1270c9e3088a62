def twice(n):
    print(n)
    return n * n


def subtract(a, b):
    return a // 0
