def twice(n):
    return n + n


def subtract(a, b):
    return a - b
