"""A reference as one person has it: the one state that is saved, compared and carried over."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from annotation.core.references import corrections, spans, texts
from annotation.core.references.corrections import ET_AL, ET_AL_ROLES, Corrections
from annotation.core.references.models import Entry, Revision
from annotation.core.references.models.entries import Labelling
from annotation.core.references.spans import Spans
from frontend.records import VARIABLE_LABELS
from refmine.reference import Label

#: Any of a work's parts but its text, and `record` and `authors`, which change some corrections.
#: What is absent stays as it is.
Edits = Mapping[str, Any]

DETAILS = ("language", "style")
_SIMPLE_PARTS = ("not_a_reference", *DETAILS)


@dataclass(frozen=True)
class Work:
    text: str
    spans: Spans
    corrections: Corrections
    not_a_reference: bool = False
    language: str = ""
    style: str = ""

    @classmethod
    def of(cls, row: Entry | Revision, labelling: Labelling | None = None) -> "Work":
        """What a row holds, or what an annotation makes of its entry."""
        own = labelling or row
        details = {"language": row.language, "style": row.style} | getattr(own, "details", {})
        return cls(row.text, own.spans, own.corrections or {}, own.not_a_reference, **details)

    @classmethod
    def drafted(cls, entry: Entry) -> "Work":
        return replace(cls.of(entry), **entry.draft or {})

    def to_dict(self) -> dict[str, Any]:
        """As the API gives it, and takes it back."""
        return vars(self) | {"spans": spans.as_dicts(self.spans)}

    def put(self, row: Labelling) -> None:
        """Only its labels, corrections and flag."""
        row.spans, row.corrections = self.spans, self.corrections or None
        row.not_a_reference = self.not_a_reference

    def beyond(self, other: "Work") -> dict[str, Any] | None:
        """As a draft is stored: the parts that are not the other's, on the same text."""
        parts = ("spans", "corrections", *_SIMPLE_PARTS)
        own = {part: getattr(self, part) for part in parts}
        if not spans.changed_labels(self.spans, other.spans):
            del own["spans"]
        return {part: value for part, value in own.items() if value != getattr(other, part)} or None

    def edited(self, edits: Edits) -> "Work":
        changes = {part: edits[part] for part in _SIMPLE_PARTS if part in edits}
        if "spans" in edits:
            changes["spans"] = spans.checked(self.text, edits["spans"], self.spans)
        given = corrections.patched({}, edits.get("corrections", self.corrections))
        if "authors" in edits:
            given = corrections.patched(given, {"author": edits["authors"]})
        given = corrections.patched(given, edits.get("record", {}))
        return replace(self, corrections=given, **changes)

    def on_text(self, text: str) -> "Work":
        """Carried on to an edited text. Corrected names take the spellings that it mends."""
        if text == self.text:
            return self
        moved, given = spans.carried(self.spans, self.text, text), self.corrections
        for role in ET_AL_ROLES:
            before = " ".join(spans.values_of(Label(role), self.text, self.spans))
            after = " ".join(spans.values_of(Label(role), text, moved))
            given = corrections.respelt(given, role, texts.respellings(before, after))
        return replace(self, text=text, spans=moved, corrections=given)

    def differences(self, other: "Work") -> list[str]:
        """The labels, the variables that have no label, and the other parts that differ."""
        if self.text == other.text:
            labels = spans.changed_labels(self.spans, other.spans)
        else:
            labels = [each.value for each in Label if self._values(each) != other._values(each)]
        variables = corrections.differing(self.corrections, other.corrections)
        parts = [part for part in _SIMPLE_PARTS if getattr(self, part) != getattr(other, part)]
        return list(dict.fromkeys([*labels, *map(field_of, variables), *parts]))

    def rebased(self, base: "Work", theirs: "Work", new_text: str | None = None) -> "Work":
        """Their work with the parts that this one, and then `new_text`, changed in `base`."""
        before = base.on_text(self.text)
        text = texts.combined(base.text, new_text or self.text, theirs.text)
        mine, theirs = self.on_text(text), theirs.on_text(text)
        changed = self.beyond(before) or {}
        variables = corrections.differing(self.corrections, before.corrections)
        own = {variable: mine.corrections.get(variable) for variable in variables}
        result = replace(theirs, **{part: getattr(mine, part) for part in changed})
        return replace(result, corrections=corrections.patched(theirs.corrections, own))

    def _values(self, label: Label) -> list[str]:
        return spans.values_of(label, self.text, self.spans)


def field_of(variable: str) -> str:
    """The label from which a variable is made or, if there is none, its own name."""
    return str(VARIABLE_LABELS.get("author" if variable == ET_AL else variable, variable))
