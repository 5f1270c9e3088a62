"""Peer (a): pytest with Hypothesis, started once for each submission, in its folder."""

import importlib
import os

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from properties import PROPERTIES

PHASES = [Phase.generate] if os.environ.get("NO_SHRINKING") else [Phase.generate, Phase.shrink]


@pytest.mark.parametrize("property", PROPERTIES)
@settings(
    max_examples=200,
    phases=PHASES,
    derandomize=True,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(text=st.text(max_size=200))
def test_property(property, text):
    property(importlib.import_module("huffman"), text)
