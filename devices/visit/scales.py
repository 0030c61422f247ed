"""Ratings that several protocols ask for. The scales are the studies'; the wording of the questions is ours."""

from devices.visit.questions import Question

FATIGUE = Question(
    key="fatigue",
    text="How tired does your arm feel now?",
    options=("Not fatigued", "Somewhat fatigued", "Fatigued", "Very fatigued", "Extremely fatigued"),
    when="both",
)
DIFFICULTY = Question(
    key="difficulty",
    text="How hard was the exercise?",
    options=("Too easy", "Somewhat easy", "Difficult", "Very difficult", "Extremely difficult"),
)
BORG = Question(
    key="borg",
    text="From 0 to 10, how much strain do you feel in your arm?",
    options=(
        "0, none",
        "1",
        "2, weak",
        "3, moderate",
        "4",
        "5, strong",
        "6",
        "7, very strong",
        "8",
        "9",
        "10, most",
    ),
    when="both",
)
"""The whole numbers of Borg's CR10, so an option's number is its value."""
