"""Runs in the sandbox: turns plain trees into the student's objects and back, and counts steps.

A plain leaf is `[freq, char]`, and a plain inner node `[freq, left, right]`. Where an object is no
tree, a sentence that says why comes back in place of the plain tree.
"""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import FrameType
from typing import Any

_MOST_DEPTH = 305
_MOST_NODES = 20_000


def HuffmanTree(student: Any, *args: Any) -> Any:
    make = student.HuffmanTree
    children = [_objects(make, child["tree"]) for child in args[2:]]
    return _plain(make(*args[:2], *children))


def HuffmanHeap(student: Any, leaves: list[Any]) -> "_Heap":
    make = student.HuffmanTree
    return _Heap(student.HuffmanHeap([_objects(make, leaf["tree"]) for leaf in leaves]), make)


def build_huffman(student: Any, freq_list: list[Any], most_steps: int | None = None) -> Any:
    """With `most_steps`, gives the steps taken and the tree, which is None if they ran out."""
    build = student.build_huffman
    if most_steps is not None:
        try:
            return _Meter(most_steps).run(build, freq_list, count_comparisons=True)
        except Exception:  # code that insists on `type(count) is int` has only its lines counted
            return _Meter(most_steps).run(build, freq_list, count_comparisons=False)
    given = freq_list.copy()
    tree = build(given)
    if sorted(map(repr, given)) != sorted(map(repr, freq_list)):
        freq_list[:] = given  # another order is no change, so only this is passed on as one
    return _plain(tree)


def build_codec(student: Any, tree: list[Any]) -> Any:
    root = _objects(student.HuffmanTree, tree)
    before = _plain(root)
    codec = student.build_codec(root)
    if (after := _plain(root)) != before:
        tree[:] = after if isinstance(after, list) else [after]
    return codec


class _Heap:
    """Holds the student's heap, which would cross as plain data if it were a kind of list."""

    def __init__(self, heap: Any, make: Any) -> None:
        self.heap, self.make = heap, make

    def enqueue(self, written: Any) -> None:
        self.heap.enqueue(_objects(self.make, written["tree"]))

    def dequeue(self) -> Any:
        return _plain(self.heap.dequeue())

    def __len__(self) -> int:
        return len(self.heap)


def _objects(make: Any, tree: list[Any]) -> Any:
    if len(tree) == 2:
        return make(*tree)
    node = make(0, None, _objects(make, tree[1]), _objects(make, tree[2]))
    with suppress(AttributeError):  # a wrong sum costs HuffmanTree's points, and no others
        if node.freq != tree[0]:
            node.freq = tree[0]
    return node


class _NoTree(Exception):
    pass


def _plain(root: Any) -> Any:
    met: dict[int, Any] = {}

    def walk(node: Any, depth: int) -> list[Any]:
        try:
            freq, left, right = node.freq, node.left, node.right
            is_leaf = left is None and right is None
            char = node.char if is_leaf else None
        except AttributeError:
            raise _NoTree(_lack(node, "a child" if depth else "the result")) from None
        if is_leaf:
            return [_scalar(freq), _scalar(char)]
        if id(node) in met:
            raise _NoTree("a node is its own descendant, or hangs in two places")
        met[id(node)] = node  # kept, so that its id is not used again
        if left is None or right is None:
            raise _NoTree("a node has only one child")
        if depth >= _MOST_DEPTH or len(met) > _MOST_NODES:
            raise _NoTree(f"it is over {_MOST_DEPTH} deep, or has over {_MOST_NODES:,} nodes")
        return [_scalar(freq), walk(left, depth + 1), walk(right, depth + 1)]

    try:
        return walk(root, 0)
    except _NoTree as why:
        return str(why)


def _lack(node: object, what: str) -> str:
    if node is None:
        return f"{what} is None, as when a `return` is missing"
    lacking = [name for name in ("freq", "char", "left", "right") if not hasattr(node, name)]
    return f"{what}, of type {type(node).__name__}, has no attribute {' or '.join(lacking)}"


def _scalar(value: object) -> object:
    plain = value is None or isinstance(value, (str, int, float))
    return value if plain else f"<{type(value).__name__}>"


@cache
def _is_students(file: str) -> bool:
    """The library's files have absolute names, and adapters have names in <brackets>."""
    return not os.path.isabs(file) and not file.startswith("<")  # noqa: PTH117 (slow to import)


class _OutOfSteps(BaseException):
    """Not an Exception, so that the student's own handlers let it through."""


class _Meter:
    """Counts the lines run in the student's files, and comparisons of weights wherever made.

    The comparisons show what `min` and `sort` do, which run no lines. The library's own lines are
    left out, because they differ between versions of Python.
    """

    def __init__(self, most: int) -> None:
        self.most, self.steps = most, 0

    def run(self, build: Any, freq_list: list[Any], count_comparisons: bool) -> tuple[int, Any]:
        weight = self.weight_type() if count_comparisons else int
        given = [(char, weight(count)) for char, count in freq_list]
        tree = None
        sys.settrace(self.on_call)
        try:
            tree = build(given)
        except _OutOfSteps:
            pass
        finally:
            sys.settrace(None)
        return self.steps, _plain(tree) if self.steps <= self.most else None

    def on_call(self, frame: FrameType, event: str, _: object) -> Any:
        return self.on_line if _is_students(frame.f_code.co_filename) else None

    def on_line(self, frame: FrameType, event: str, _: object) -> Any:
        if event == "line":
            self.steps += 1
            if self.steps > self.most:
                raise _OutOfSteps
        return self.on_line

    def weight_type(self) -> Any:
        """A kind of int whose comparisons are steps, as are those of numbers made from it."""
        counted: dict[type, Any] = {}

        def comparing(method: Any) -> Callable[..., Any]:
            def compare(one: object, other: object) -> Any:
                self.steps += 1
                if self.steps > self.most:
                    raise _OutOfSteps
                return method(one, other)

            return compare

        def computing(method: Any) -> Callable[..., Any]:
            def compute(*operands: object) -> Any:
                result = method(*operands)
                return counted[type(result)](result) if type(result) in counted else result

            return compute

        wrappers = {
            comparing: "lt le gt ge eq ne",
            computing: "add radd sub rsub mul rmul neg truediv rtruediv lshift or ror",
        }
        for base in (int, float):
            methods = {
                method: wrap(vars(base)[method])
                for wrap, names in wrappers.items()
                for name in names.split()
                if (method := f"__{name}__") in vars(base)
            }
            counted[base] = type(base.__name__, (base,), {**methods, "__hash__": base.__hash__})
        return counted[int]
