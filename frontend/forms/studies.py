"""A study's design."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from devices.protocols import PROTOCOLS
from devices.protocols.protocol import Preset
from frontend.forms.layout import RowForm
from sessions.models import Arm, Study, Visit
from sessions.randomisation import FACTORS

FIXED = "Fixed, because somebody has been randomised."


def preset_title(preset: Preset) -> str:
    return preset.title if preset.published else f"{preset.title}, not validated"


def _presets() -> list[tuple[str, list[tuple[str, str]]]]:
    return [
        (
            protocol.title,
            [
                (f"{name}/{key}", f"{protocol.title}: {preset_title(preset).lower()}")
                for key, preset in protocol.presets.items()
            ],
        )
        for name, protocol in PROTOCOLS.items()
    ]


class StudyForm(RowForm):
    strata = forms.MultipleChoiceField(
        label="Stratify by",
        choices=[(name, factor.title) for name, factor in FACTORS.items()],
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text="The arms are balanced within each group. A small study does best with one factor, or none.",
    )

    class Meta:
        model = Study
        fields = ["name", "description", "eligibility", "strata"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.randomised:
            del self.fields["strata"]
        elif self.instance.pk and self.instance.allocations.exists():
            self.fields["strata"].disabled, self.fields["strata"].help_text = True, FIXED


class NewStudyForm(StudyForm):
    preset = forms.ChoiceField(label="Protocol", choices=_presets, help_text="Every value can be changed afterwards.")
    field_order = ["name", "design", "preset"]

    class Meta:
        model = Study
        fields = ["name", "design", "description", "eligibility"]
        widgets = {"design": forms.RadioSelect}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["strata"]

    def clean(self) -> None:
        super().clean()
        if "preset" in self.cleaned_data and self.cleaned_data.get("design", Study.Design.CARE) != Study.Design.CARE:
            protocol = PROTOCOLS[self.chosen_preset()[0]]
            if len(protocol.arms) < 2:
                self.add_error("design", f"{protocol.title} has one arm, so there is nothing to randomise.")

    def chosen_preset(self) -> tuple[str, Preset]:
        protocol, key = self.cleaned_data["preset"].split("/")
        return protocol, PROTOCOLS[protocol].presets[key]


class _NamedOnce(RowForm):
    def clean_name(self) -> str:
        row, name = self.instance, str(self.cleaned_data["name"])
        if type(row).objects.filter(study=row.study, name__iexact=name).exclude(pk=row.pk).exists():
            raise ValidationError(f"Another {row._meta.verbose_name} has that name.")
        return name


class ArmForm(_NamedOnce):
    rule = forms.ChoiceField(label="What it does", widget=forms.RadioSelect)

    class Meta:
        model = Arm
        fields = ["name", "rule", "target", "ratio"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        study = self.instance.study
        self.fields["rule"].choices = study.definition.arms.items()  # type: ignore[attr-defined]
        if self.instance.pk and self.instance.sessions.exists():
            self.fields["rule"].disabled, self.fields["rule"].help_text = True, "Fixed, because it has sessions."
        if self.instance.pk and study.allocations.exists():
            for name in ("rule", "ratio"):
                self.fields[name].disabled, self.fields[name].help_text = True, FIXED
        if study.design != Study.Design.PARALLEL:
            del self.fields["ratio"]
        if not study.randomised:
            del self.fields["target"]


class VisitForm(_NamedOnce):
    class Meta:
        model = Visit
        fields = ["name", "day", "period"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.study.design != Study.Design.CROSSOVER:
            del self.fields["period"]
        elif self.instance.pk and self.instance.sessions.exists():
            self.fields["period"].disabled, self.fields["period"].help_text = True, "Fixed, because it has sessions."

    def clean_period(self) -> int:
        period, arms = int(self.cleaned_data["period"]), self.instance.study.arms.count()
        if period > arms:
            raise ValidationError(f"The study has {arms} arms, and so {arms} periods.")
        return period


class TypedConfirmation(forms.Form):
    """For what cannot be undone."""

    typed = forms.CharField(widget=forms.TextInput({"autocomplete": "off"}))

    def __init__(self, word: str, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.word = word
        self.fields["typed"].label = f"To confirm, type {word}"

    def clean_typed(self) -> None:
        if self.cleaned_data["typed"].casefold() != self.word.casefold():
            raise ValidationError(f"That is not {self.word}.")
