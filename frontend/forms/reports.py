"""What an export may disclose, and why a session is excluded."""

import re
from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import QueryDict

from frontend.forms.layout import ModelForm
from sessions.models import Exclusion, Identity

_DISCLOSURES = {
    "identity": ("Identity", "Such as the name, the date of birth and the hospital number."),
    "free_text": ("Free text", "What staff wrote, which may hold a name."),
    "dates": ("True dates", "A date of treatment can tell who somebody is."),
}


class DisclosureForm(forms.Form):
    def __init__(self, offered: Sequence[str], data: QueryDict | None) -> None:
        super().__init__(data)
        for name in offered:
            label, help_text = _DISCLOSURES[name]
            self.fields[name] = forms.BooleanField(label=label, help_text=help_text, required=False)

    @property
    def disclosed(self) -> list[str]:
        return [name for name, chosen in self.cleaned_data.items() if chosen]


class ExclusionForm(ModelForm):
    class Meta:
        model = Exclusion
        fields = ["reason", "detail"]

    def clean(self) -> dict[str, Any] | None:
        detail = self.cleaned_data.get("detail", "")
        if self.cleaned_data.get("reason") == Exclusion.Reason.OTHER and not detail and "detail" not in self.errors:
            self.add_error("detail", "Say what the reason is.")
        identity = Identity.objects.filter(participant=self.instance.session.participant).first()
        if identity and _gives_away(detail, identity):
            self.add_error("detail", "This holds their name or hospital number, and the study report would print it.")
        return super().clean()


def _gives_away(text: str, identity: Identity) -> bool:
    """Words are compared as they are written, or Will and May could not be described."""
    secrets = [*re.findall(r"\w{3,}", identity.name), identity.name, identity.record_number]
    return any(re.search(rf"(?<!\w){re.escape(secret)}(?!\w)", text) for secret in secrets if len(secret) > 1)
