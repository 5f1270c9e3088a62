"""The setting for when Gradescope shows a hidden check to the student.

It is apart from `gradescope` so that the command line can list the choices without slow imports.
"""

import os
from typing import Literal, get_args

from grader.core.errors import UsageError

Visibility = Literal["after_published", "after_due_date", "hidden", "visible"]
_VARIABLE = "GRADER_HIDDEN_VISIBILITY"


def read_visibility() -> str:
    """Return the setting from the environment."""
    visibility = os.environ.get(_VARIABLE) or "after_published"
    choices = get_args(Visibility)
    if visibility not in choices:
        raise UsageError(f"{_VARIABLE} must be one of: {', '.join(choices)}.")
    return visibility
