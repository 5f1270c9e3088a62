"""Peer (c): otter-grader, on fixed examples."""

from types import SimpleNamespace

import properties
from otter.test_files import test_case

OK_FORMAT = False
name = "huffman"


@test_case(points=1)
def char_count(env):
    properties.on_examples(SimpleNamespace(**env), properties.char_count)


@test_case(points=1)
def build_huffman_tree(env):
    properties.on_examples(SimpleNamespace(**env), properties.build_huffman_tree)


@test_case(points=1)
def generate_hcode(env):
    properties.on_examples(SimpleNamespace(**env), properties.generate_hcode)


@test_case(points=1)
def compress(env):
    properties.on_examples(SimpleNamespace(**env), properties.compress)


@test_case(points=1)
def decompress(env):
    properties.on_examples(SimpleNamespace(**env), properties.decompress)
