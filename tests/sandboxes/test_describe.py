"""How a guest writes the student's objects in a call to paste."""

import functools

import pytest

from sandboxes.guest import describe


def logged(function):
    def wrapper(*args, **kwargs):
        return function(*args, **kwargs)

    return wrapper


def logged_method(function):
    def wrapper(self, *args, **kwargs):
        return function(self, *args, **kwargs)

    return wrapper


def logged_with_wraps(function):
    return functools.wraps(function)(logged(function))


def initialise(self, weight, parent=None):
    self.weight, self.parent = weight, parent


def with_default_self(self=None, weight=1):
    self.weight = weight


def with_required_keyword(self, *, weight):
    self.weight = weight


def with_any_keywords(self, **fields):
    vars(self).update(fields)


def make_class(init, **members):
    return type("Node", (), {"__init__": init, "__repr__": lambda _: "<a node>", **members})


@pytest.mark.parametrize(
    ("init", "source"),
    [
        (initialise, "Node(3)"),
        (logged_with_wraps(logged_with_wraps(initialise)), "Node(3)"),
        (with_default_self, "Node(3)"),
        (logged(initialise), "<a node>"),
        (logged_method(initialise), "<a node>"),
        (with_required_keyword, "<a node>"),
        (with_any_keywords, "<a node>"),
    ],
)
def test_a_constructor_call_is_shown_only_if_its_parameters_are_known(init, source):
    assert describe.to_source(make_class(init)(weight=3)) == source


def test_a_last_argument_is_left_out_only_if_it_has_its_default():
    assert describe.to_source(make_class(with_default_self)()) == "Node()"


def test_an_attribute_that_raises_does_not_fail_the_call():
    node_class = make_class(lambda self, weight: None, weight=property(lambda _: 1 / 0))
    assert describe.to_source([node_class(3)]) == "[<a node>]"


def test_a_cycle_is_cut_where_it_closes():
    node_class = make_class(initialise)
    root = node_class([])
    leaf = node_class(1, root)
    root.weight += [leaf]
    assert describe.to_source([root, root]) == "[Node([Node(1, ...)]), Node([Node(1, ...)])]"
