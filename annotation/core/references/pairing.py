"""Whether two people made the same of an entry."""

from annotation.core.references import corrections, records
from annotation.core.references.models import Annotation, Entry, Pairing
from annotation.core.references.work import DETAILS, Work


def compared(entry: Entry, first: Annotation, second: Annotation) -> Pairing:
    """Unsaved. A correction is no disagreement if the other's labels give the same value."""
    works = [Work.of(entry, each) for each in (first, second)]
    agreed = {}
    if first.not_a_reference or second.not_a_reference:
        agreed["not_a_reference"] = first.not_a_reference == second.not_a_reference
    else:
        variables = sorted({variable for work in works for variable in work.corrections})
        items = [records.record_of(entry, work) for work in works] if variables else []
        for variable in variables:
            one, other = (corrections.value_of(item, variable) for item in items)
            agreed[variable] = one == other
        for name in DETAILS:
            if name in first.details and name in second.details:
                agreed[name] = first.details[name] == second.details[name]
    first_spans, second_spans = ([] if work.not_a_reference else work.spans for work in works)
    return Pairing(
        project_id=entry.project_id,
        entry=entry,
        text=entry.text,
        first=first.user,
        second=second.user,
        first_spans=first_spans,
        second_spans=second_spans,
        agreed=agreed,
    )


def keep_first(pair: Pairing) -> None:
    """Agreement is measured on an entry's first pairing: any later one was not blind."""
    Pairing.objects.bulk_create([pair], ignore_conflicts=True)
