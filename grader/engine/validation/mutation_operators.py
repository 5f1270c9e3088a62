"""The mutation operators, which say what may replace each node of a syntax tree."""

import ast
import copy
from collections.abc import Iterator
from typing import Any

_OPERATOR_SWAPS: dict[type[ast.AST], tuple[type[ast.AST], ...]] = {
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Add,),
    ast.Div: (ast.FloorDiv, ast.Mult),
    ast.FloorDiv: (ast.Mult,),
    ast.Mod: (ast.FloorDiv,),
    ast.Pow: (ast.Mult,),
    ast.LShift: (ast.RShift,),
    ast.RShift: (ast.LShift,),
    ast.BitOr: (ast.BitAnd,),
    ast.BitAnd: (ast.BitOr,),
    ast.BitXor: (ast.BitOr,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
}
_FUNCTION_SWAPS = {"min": "max", "max": "min", "any": "all", "all": "any"}


def find_replacements(node: ast.AST) -> Iterator[tuple[ast.AST, ast.AST]]:
    """Yield pairs of an old node and a new node. The old node is this node or its condition."""
    for new in _mutate_node(node):
        yield node, new
    for condition in _list_conditions(node):
        yield condition, ast.Constant(True)
        yield condition, ast.Constant(False)


def _list_conditions(node: ast.AST) -> list[ast.expr]:
    if isinstance(node, (ast.If, ast.IfExp)):
        return [node.test]
    if isinstance(node, ast.comprehension):
        return node.ifs
    return []


def _mutate_node(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, (ast.BinOp, ast.AugAssign, ast.BoolOp)):
        yield from (_copy_with(node, op=op()) for op in _OPERATOR_SWAPS.get(type(node.op), ()))
    match node:
        case ast.Compare(ops=ops):
            for index, old in enumerate(ops):
                for op in _OPERATOR_SWAPS[type(old)]:
                    yield _copy_with(node, ops=[*ops[:index], op(), *ops[index + 1 :]])
        case ast.BoolOp(values=values):
            for index in range(len(values)):
                rest = values[:index] + values[index + 1 :]
                yield _copy_with(node, values=rest) if len(rest) > 1 else rest[0]
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=value):
            yield from map(ast.Constant, _mutate_constant(value))
        case ast.Tuple(elts=[first, second], ctx=ast.Load()):
            yield _copy_with(node, elts=[second, first])
        case ast.Call(func=ast.Name(id=name)) if name in _FUNCTION_SWAPS:
            yield _copy_with(node, func=ast.Name(_FUNCTION_SWAPS[name]))
        case ast.Call(func=ast.Name(id="sorted" | "reversed"), args=[items]):
            yield ast.Call(ast.Name("list"), [items], [])
        case ast.Expr() | ast.Assign() | ast.AugAssign() | ast.Delete():
            yield ast.Pass()
        case ast.Return() | ast.Raise() | ast.Break() | ast.Continue():
            yield ast.Pass()


def _mutate_constant(value: object) -> list[Any]:
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, (int, float)):
        return [value + 1, value - 1]
    if isinstance(value, str):
        return [{"0": "1", "1": "0", "": "x"}.get(value, "")]
    if isinstance(value, bytes):
        return [b"" if value else b"x"]
    return []


def _copy_with(node: ast.AST, **fields: object) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed
