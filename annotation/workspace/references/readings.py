"""The numbered alternatives that the editor offers."""

from contextlib import suppress
from itertools import zip_longest
from typing import Any

from annotation.base.segmenting import get_rule_segmenters, get_segmenter, label_of_model
from annotation.core.references import spans
from annotation.core.references.models import Entry
from refmine.errors import ModelError
from refmine.reference import Reference

#: With two rule segmenters, they fill the keys 1 to 9.
MODEL_READINGS, RULE_READINGS = 5, 2


def readings_of(entry: Entry, surroundings: Any) -> list[dict[str, Any]]:
    """Each source's best, the model's first, then their next. Equal readings become one."""
    merged: dict[tuple[Any, ...], tuple[Reference, list[str]]] = {}
    for rank in zip_longest(*_by_source(entry, surroundings.has_rule_segmenters)):
        for source, reading in filter(None, rank):
            fields = tuple(span[:3] for span in reading.spans)
            merged.setdefault(fields, (reading, []))[1].append(source)
    return [
        {
            "source": " + ".join(dict.fromkeys(sources)),
            "confidence": reading.confidence,
            "spans": spans.as_dicts(spans.stored(reading.spans)),
        }
        for reading, sources in merged.values()
    ]


def _by_source(entry: Entry, has_rules: bool) -> list[list[tuple[str, Reference]]]:
    found, model = [], None
    # People can still correct references while the model is out of order.
    with suppress(ModelError):
        model = get_segmenter(entry.project_id)
        label = label_of_model(entry.project_id, model.name)
        found.append([(label, each) for each in model.readings(entry.text, MODEL_READINGS)])
    for title, rules in get_rule_segmenters(entry.project_id).items() if has_rules else ():
        if model is None or rules.name != model.name:
            readings = rules.readings(entry.text, RULE_READINGS)
            found.append([(title, each) for each in readings if each.spans])
    return found
