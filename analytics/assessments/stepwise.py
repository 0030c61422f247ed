"""Work that can be done a millisecond at a time, between a control loop's other duties."""

from collections.abc import Generator
from typing import TypeVar

Result = TypeVar("Result")
Steps = Generator[None, None, Result]
"""It yields wherever it may be put aside, and returns its result."""


def finish(steps: Steps[Result]) -> Result:
    """Do all of it now."""
    try:
        while True:
            next(steps)
    except StopIteration as done:
        result: Result = done.value
        return result
