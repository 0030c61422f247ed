"""The base of every parameter model. Forms, validation and docs tables are all drawn from these."""

from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError


class Parameters(BaseModel):
    """Immutable, finite, and strict about unknown names, so that a typing slip cannot pass as a default."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def parameter(default: Any, title: str, description: str, *, unit: str = "", **limits: Any) -> Any:
    """A field with the label, help and unit that a form shows. `limits` are pydantic's: ge, gt, le, lt."""
    return Field(default, title=title, description=description, json_schema_extra={"unit": unit}, **limits)


def first_problem(error: ValidationError) -> str:
    """One line on what pydantic refused, such as "limits.force_n: Field required".

    An unknown name comes first, since it is often the misspelling of a missing one.
    """
    problems = error.errors()
    problem = next((each for each in problems if each["type"] == "extra_forbidden"), problems[0])
    where = ".".join(str(part) for part in problem["loc"])
    what = problem["msg"].removeprefix("Value error, ")
    if problem["type"] == "extra_forbidden":
        missing = [str(each["loc"][-1]) for each in problems if each["type"] == "missing"]
        meant = get_close_matches(str(problem["loc"][-1])[:100], missing, 1)
        what = "this name is not known" + "".join(f"; did you mean {name}?" for name in meant)
    elif problem["type"] == "string_type":
        what = "must be text, in quotes"
    return f"{where}: {what}" if where else what
