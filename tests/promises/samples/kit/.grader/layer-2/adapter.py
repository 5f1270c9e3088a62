def negate(student, n):
    return student.subtract(0, n)
