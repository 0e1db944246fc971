"""The design system's components. They are built in: templates need no `load`."""

import json
from collections.abc import Iterable
from functools import cache
from html import escape
from typing import Any

from django import template
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language, get_language_info, gettext
from heroicons.templatetags.heroicons import heroicon_outline

from frontend.causes import translated
from frontend.labels import LABEL_NAMES
from frontend.records import TYPE_NAMES, record_rows
from refmine.reference import CslItem, Label, Span

register = template.Library()
register.filter(translated)

#: Below this, a span is marked as doubtful and a reference as one to check.
DOUBTFUL = 0.7
CONFIDENT = 0.9


@register.simple_tag
@cache
def icon(name: str) -> SafeString:
    """A decorative Heroicons outline, sized and coloured like the text around it."""
    return mark_safe(heroicon_outline(name, size=24, aria_hidden="true", **{"class": "icon"}))


@register.simple_tag
def reference_spans(text: str, spans: Iterable[Span]) -> SafeString:
    """The text with its fields marked.

    Label names are drawn by CSS, so the element's text has exactly the reference's code points.
    """
    parts, position, language = [], 0, get_language()
    for label, start, end, confidence in spans:
        is_doubtful = confidence is not None and confidence < DOUBTFUL
        mark = f"{_opening_mark(label, is_doubtful, language)}{_verbatim(text[start:end])}</mark>"
        parts += [_verbatim(text[position:start]), mark]
        position = end
    inner = "".join([*parts, _verbatim(text[position:])])
    return mark_safe(f'<p class="reference" dir="auto" translate="no">{inner}</p>')


@register.inclusion_tag("components/record.html")
def record(item: CslItem | None) -> dict[str, Any]:
    return {"rows": list(record_rows(item or {}))}


@register.simple_tag
def confidence(value: float | None) -> str:
    if value is None:
        return ""
    tone = "success" if value >= CONFIDENT else "warning" if value >= DOUBTFUL else "danger"
    # Rounded down: 100% would promise what no model can.
    return _confidence_badge(int(round(value * 100, 6)), tone, get_language())


@register.inclusion_tag("components/status_bar.html")
def status_bar(statuses: Iterable[dict[str, Any]], list_url: str) -> dict[str, Any]:
    """Counts by status, side by side in one bar, with their legend."""
    parts, total = [], 0
    for status in statuses:
        if status["count"]:
            parts.append({**status, "start": total})
            total += status["count"]
    return {"parts": parts, "total": total, "list_url": list_url}


@register.filter
def label_name(label: Label) -> str:
    return str(LABEL_NAMES[label])


@register.filter
def work_type(code: str) -> str:
    return str(TYPE_NAMES.get(code, code))


@register.filter
def language_label(code: str) -> str:
    """A language's name in the reader's own, or its code where Django does not know it."""
    try:
        return gettext(get_language_info(code)["name"])
    except KeyError:
        return code


@register.filter
def as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, indent=2)


# A list shows hundreds of these two, so each is made once for each language.
@cache
def _opening_mark(label: Label, is_doubtful: bool, language: str) -> str:
    opening = '<mark class="span{}" data-label="{}" data-name="{}">'
    return format_html(opening, " doubtful" if is_doubtful else "", label, LABEL_NAMES[label])


@cache
def _confidence_badge(percent: int, tone: str, language: str) -> str:
    return render_to_string("components/confidence.html", {"percent": percent, "tone": tone})


def _verbatim(text: str) -> str:
    # HTML parsers drop NUL and fold CRLF into LF, which would shift every later offset.
    return escape(text).replace("\r", "&#13;").replace("\0", "\N{REPLACEMENT CHARACTER}")
