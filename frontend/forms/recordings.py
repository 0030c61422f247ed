"""Uploading a recording, and saying how it is to be read."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from analytics.detectors import DETECTORS
from analytics.filters import HIGHEST_RATE_HZ, LOWEST_RATE_HZ
from analytics.readers import MAX_BYTES
from sessions.models import Participant, Study

MOST_FILES = 100


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        files = [super(_FilesField, self).clean(file) for file in data or [None]]
        if sum(file.size for file in files) > MAX_BYTES:
            raise ValidationError(f"That is over the limit of {MAX_BYTES / 1e9:g} GB.")
        return files


class UploadForm(forms.Form):
    participant = forms.CharField(label="Participant's code", max_length=40)
    trials = _FilesField(
        label="Drop a recording here, or choose one",
        widget=_FilesInput({"data-largest": MAX_BYTES, "data-most": MOST_FILES}),
        help_text="Delimited text, XLSX, MAT, HDF5, EDF, BDF, C3D, XDF or WAV. Several files are joined into one "
        "session in the order of their names, each without its first second.",
    )

    def __init__(self, study: Study, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._study = study

    def clean_participant(self) -> Participant:
        participant = self._study.participants.filter(code__iexact=self.cleaned_data["participant"]).first()
        if participant is None:
            raise ValidationError("Nobody in this study has that code. Enrol them first; a code is all that it takes.")
        return participant


class ReadingForm(forms.Form):
    """`inspection` is what `uploads.inspect` found."""

    channels = forms.MultipleChoiceField(error_messages={"required": "Choose at least one channel."})
    rate_hz = forms.FloatField(label="Sampling rate (Hz)", min_value=LOWEST_RATE_HZ, max_value=HIGHEST_RATE_HZ)
    mains_hz = forms.TypedChoiceField(label="Mains", choices=[(50, "50 Hz"), (60, "60 Hz")], coerce=int, initial=50)

    def __init__(self, inspection: dict[str, Any], data: QueryDict | None, earlier: dict[str, Any]) -> None:
        emg = [channel["name"] for channel in inspection["channels"] if channel["emg"]]
        super().__init__(data, initial={"channels": emg, **earlier})
        names = [(channel["name"], channel["name"]) for channel in inspection["channels"]]
        self.fields["channels"].choices = names  # type: ignore[attr-defined]
        why, rate = inspection["why_no_rate"], self.fields["rate_hz"]
        rate.required = bool(why)
        rate.help_text = f"It is needed: {why}." if why else "Leave empty to take the file's own."
        rate.help_text += " A wrong rate scales every frequency."
        self.rows = []
        kept = earlier.get("others", {}) | earlier.get("muscles", {})
        for channel in inspection["channels"]:
            key, name = f"muscle-{channel['number']}", channel["name"]
            self.fields[key] = forms.CharField(max_length=100, required=False, initial=kept.get(name, name))
            self.fields[key].widget.attrs["aria-label"] = f"The name to keep for {name}"
            self.rows.append((channel, self[key]))

    def clean(self) -> None:
        typed = {channel["name"]: self.cleaned_data.pop(field.name, "") for channel, field in self.rows}
        muscles = self.cleaned_data["muscles"] = {
            name: typed[name] or name for name in self.cleaned_data.get("channels", ())
        }
        self.cleaned_data["others"] = {name: kept for name, kept in typed.items() if kept and name not in muscles}
        if len(set(muscles.values())) < len(muscles):
            raise ValidationError("Two channels have the same name.")


class WhatIfForm(forms.Form):
    detector = forms.ChoiceField(choices=[(name, name) for name in DETECTORS])
    threshold = forms.FloatField(required=False)
