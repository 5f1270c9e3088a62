"""Staff's ordinary pytest tests, as checks. Only `model` may be imported without loading pytest.

source    compiles a test file, so that a failed `assert` keeps its values
session   runs pytest in this process, cut off from every plug-in and setting outside
collect   finds the tests when the assignment is loaded, and refuses unsound ones
proxy     the `student` fixture; `line` carries its calls into the sandbox and records them
run       grades with the tests; `examples` steers Hypothesis, and `explain` writes up a loss
"""
