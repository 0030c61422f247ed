"""A question of the forms before and after an exercise."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, StringConstraints

from analytics.parameters import Parameters

Form = Literal["before", "after"]
MOST_OPTIONS = 11
MOST_QUESTIONS = 30


class Question(Parameters):
    """Answered by choosing. There is no free text, which could put a name into a journal."""

    key: str = Field(pattern=r"^[a-z0-9_]{1,40}$")
    text: str = Field(min_length=1, max_length=200)
    options: tuple[Annotated[str, StringConstraints(min_length=1, max_length=60)], ...] = Field(
        min_length=2, max_length=MOST_OPTIONS
    )
    when: Form | Literal["both"] = "after"
    several: bool = False

    @property
    def is_rating(self) -> bool:
        """One choice on a scale, so that it can be charted over time."""
        return len(self.options) > 2 and not self.several


def _distinct(questions: tuple[Question, ...]) -> tuple[Question, ...]:
    if len({question.key for question in questions}) < len(questions):
        raise ValueError("two questions share a key")
    return questions


Questions = Annotated[tuple[Question, ...], Field(max_length=MOST_QUESTIONS), AfterValidator(_distinct)]


def asked(questions: Questions, form: Form) -> list[Question]:
    return [question for question in questions if question.when in (form, "both")]
