"""The rowing forms. The wording of the questions is ours."""

from devices.visit.questions import Question
from devices.visit.scales import DIFFICULTY, FATIGUE

_YES_NO = ("Yes", "No")

QUESTIONS = (
    FATIGUE,
    DIFFICULTY,
    Question(key="fatigue_affected", text="Did tiredness change how you rowed?", options=_YES_NO),
    Question(key="robot_helped", text="Did it feel as if the robot helped you?", options=_YES_NO),
    Question(key="helped_when_needed", text="Did help come when you needed it?", options=_YES_NO),
    Question(key="more_strokes", text="Did the robot let you row more strokes?", options=_YES_NO),
    Question(
        key="most_tired",
        text="Where does your arm feel most tired?",
        options=("Front of the upper arm", "Front of the shoulder", "Side of the shoulder", "Somewhere else"),
        several=True,
    ),
)
