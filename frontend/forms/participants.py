"""A participant's record."""

from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils import timezone

from frontend.forms.layout import RowForm, Sections, day_field
from sessions import planning, standing
from sessions.models import AdverseEvent, Identity, Note, Participant, Study

IDENTITY = ["name", "born_on", "record_number", "contact"]
CONSENT = ["eligible", "consented_on", "consent_version"]
BODY = [
    *("side", "brunnstrom_stage", "sex", "age_years", "height_cm", "weight_kg"),
    *("body_fat_percent", "skeletal_muscle_percent", "visceral_fat_level"),
]
LIMITS = ["most_damping_ns_m", "most_force_n", "range_cm"]


class ParticipantForm(Sections, RowForm):
    section_fields = {
        "Code": ["code"],
        "Identity, which only some roles see": IDENTITY,
        "Eligibility and consent": CONSENT,
        "Measurements": BODY,
        "Personal limits, which can only lower the rig's": LIMITS,
    }

    class Meta:
        model = Participant
        fields = [*CONSENT, *BODY, *LIMITS]
        help_texts = {"side": "The arm that exercises.", "eligible": "Meets every criterion."}

    def __init__(self, *args: Any, can: dict[str, bool], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in (*([] if can.get("enrol") else CONSENT), *([] if can.get("care") else LIMITS)):
            del self.fields[name]


class EnrolmentForm(ParticipantForm):
    class Meta(ParticipantForm.Meta):
        fields = ["code", *ParticipantForm.Meta.fields]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["code"].required = False
        self.fields["code"].help_text = (
            "It never changes, so put no name in it. "
            "For the next free one, leave it empty and fill in Name or Hospital number below."
        )
        self.fields["age_years"].help_text = "Leave empty to take it from the date of birth."
        self.fields.update(IdentityForm().fields)

    def identity(self) -> Identity:
        return Identity(**{name: self.cleaned_data[name] for name in IDENTITY})


class IdentityForm(RowForm):
    class Meta:
        model = Identity
        fields = IDENTITY

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["born_on"].validators += Identity._meta.get_field("born_on").validators
        for field in self.fields.values():
            field.widget.attrs["autocomplete"] = "off"  # or the browser would keep what erasure removes


class WithdrawalForm(RowForm):
    class Meta:
        model = Participant
        fields = ["withdrawn_on", "withdrawal_reason"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.required = True
            field.show_hidden_initial = False
        if not self.is_bound:
            self.initial["withdrawn_on"] = self.instance.withdrawn_on or timezone.localdate()

    def clean_withdrawn_on(self) -> date:
        return _after_consent(self.cleaned_data["withdrawn_on"], self.instance)


class NoteForm(RowForm):
    class Meta:
        model = Note
        fields = ["text"]


class AdverseEventForm(RowForm):
    class Meta:
        model = AdverseEvent
        fields = ["began_on", "description", "severity", "relation", "serious", "resolved_on", "mistake"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            del self.fields["mistake"]
        if self.instance.participant.erased_at:
            del self.fields["description"]

    def clean(self) -> None:
        began_on, resolved_on = self.cleaned_data.get("began_on"), self.cleaned_data.get("resolved_on")
        if began_on and resolved_on and resolved_on < began_on:
            raise ValidationError({"resolved_on": "This is before it began."})


class ScheduleForm(forms.Form):
    """Its cleaned data are the arguments of `planning.schedule`."""

    def __init__(self, participant: Participant, *args: Any) -> None:
        super().__init__(*args)
        self._participant = participant
        study, last = participant.study, participant.sessions.filter(rig__isnull=False).first()
        visits, rigs = study.visits.all(), study.paired_rigs
        visit = standing.next_visit(participant)
        today = timezone.localdate()
        if visits:
            extra = None if study.design == Study.Design.CROSSOVER else "An extra session"
            self.fields["visit"] = forms.ModelChoiceField(visits, initial=visit, empty_label=extra, required=not extra)
        self.fields["due_on"] = day_field(
            label="Date", initial=max(today, planning.due_on(participant, visit)) if visit else today
        )
        self.fields["rig"] = forms.ModelChoiceField(rigs, initial=last and last.rig_id, empty_label=None)
        if not study.randomised:
            self.fields["arm"] = forms.ModelChoiceField(
                study.arms.all(), label="Mode", initial=last and last.arm_id, empty_label=None
            )
            self.fields["version"] = forms.ModelChoiceField(
                study.protocol_versions.order_by("-number"),
                label="Protocol",
                initial=last and last.protocol_version_id,
                empty_label=None,
            )

    def clean_due_on(self) -> date:
        if self.cleaned_data["due_on"].year > timezone.localdate().year + 10:
            raise ValidationError("This is over ten years away.")
        return _after_consent(self.cleaned_data["due_on"], self._participant)


def _after_consent(day: date, participant: Participant) -> date:
    if participant.consented_on and day < participant.consented_on:
        raise ValidationError("This is before their consent.")
    return day


class SearchForm(forms.Form):
    q = forms.CharField(required=False, max_length=200, widget=forms.SearchInput({"autocomplete": "off"}))
    show = forms.ChoiceField(required=False)

    def __init__(self, study: Study, *args: Any, by_name: bool) -> None:
        super().__init__(*args)
        self._by_name = by_name
        everyone = study.participants.all()
        self._groups = {"": ("Everyone", everyone)}
        if study.randomised:
            self._groups["waiting"] = ("Not randomised", everyone.filter(allocation=None, withdrawn_on=None))
        for visit in study.visits.all():
            self._groups[f"needs-{visit.pk}"] = (f"Still need {visit}", standing.needing(visit))
        lacking = standing.missing_forms(study).values("participant")
        self._groups["forms"] = ("With a missing form", everyone.filter(pk__in=lacking))
        self._groups["withdrawn"] = ("Withdrawn", everyone.exclude(withdrawn_on=None))
        self.fields["q"].label = "Code, name or hospital number" if by_name else "Code"
        self.fields["show"].choices = [(key, title) for key, (title, _) in self._groups.items()]  # type: ignore[attr-defined]

    def found(self) -> QuerySet[Participant]:
        if not self.is_valid():
            return Participant.objects.none()
        participants = self._groups[self.cleaned_data["show"]][1]
        fields = ["code", *(["identity__name", "identity__record_number"] if self._by_name else [])]
        for word in self.cleaned_data["q"].split():
            # SQLite ignores the case of ASCII letters only.
            spellings = {word, word.lower(), word.capitalize(), word.upper()}
            matches = [(f"{field}__icontains", spelling) for field in fields for spelling in spellings]
            participants = participants.filter(Q(*matches, _connector=Q.OR))
        return participants
