from pydantic import BaseModel

from grader import Case, Drawing, Node, Task, call, expect, fail


class Rules(BaseModel):
    negatives: bool = False


double = Task("double", cases=[(2,), Case(3, label="odd")], model=lambda n: 2 * n, returns=int)
negate = Task("negate", cases=[(1,)], model=lambda n: -n, returns=int)
halve = Task("halve", cases=[(2,)])


def _both(answers, n):
    answers.result = yield call("negate", (yield call("double", n)))


pipeline = Task("pipeline", cases=[(3,)], script=_both)


@double.check(points=4)
def twice(n, answer, expected):
    """It is twice as much."""
    if answer != expected:
        tree = Node(label=str(expected), children=(Node(label=str(n)),) * 2)
        fail("It is not.", expected=str(expected), drawings=[Drawing(caption="A sum", root=tree)])


@double.check(points=1, cases=[(-1,)], when=lambda rules: rules.negatives)
def negative(n, answer, expected):
    """A negative number is doubled."""
    expect(answer, equals=expected)


@double.mistake("squares")
def squares(n, answer):
    """That is the square."""
    return answer == n * n


@negate.check(points=3)
def opposite(n, answer, expected):
    """It is the opposite."""
    expect(answer, equals=expected)


@halve.check(points=3)
def half(n, answer):
    """It is half as much."""
    expect(answer, equals=n // 2)


@pipeline.check(points=2)
def chain(n, answers):
    """They work together."""
    expect(answers.result, equals=-2 * n)
