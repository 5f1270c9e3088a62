"""Peer (b): check50, on fixed examples."""

import importlib

import check50
import properties


def _holds(property):
    # Not check50.py.import_, which leaves the module out of sys.modules and so breaks dataclasses.
    try:
        properties.on_examples(importlib.import_module("huffman"), property)
    except Exception as error:
        raise check50.Failure(repr(error)) from error


@check50.check()
def char_count():
    """char_count is right"""
    _holds(properties.char_count)


@check50.check()
def build_huffman_tree():
    """build_huffman_tree is right"""
    _holds(properties.build_huffman_tree)


@check50.check()
def generate_hcode():
    """generate_hcode is right"""
    _holds(properties.generate_hcode)


@check50.check()
def compress():
    """compress is right"""
    _holds(properties.compress)


@check50.check()
def decompress():
    """decompress is right"""
    _holds(properties.decompress)
