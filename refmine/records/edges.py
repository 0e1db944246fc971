"""Mend a span that holds a little of its neighbour, where the text leaves no doubt."""

import re

from refmine.records.fields import Fields

_MARKED_VOLUME = re.compile(
    r"[,.:]? \(?(?i:vol(?:ume|umen)?|tom[eo]|band|bd)\.? ?(\d{1,3}|[IVX]{1,5})\)?$"
)
_LONGEST_VOLUME = 18
_BARE_VOLUME = re.compile(r"(?<=[a-z]{4})(?<!ber|ary|ust|art|ter),? ([12]?\d)\W?$")
_CLOSED_QUOTE = re.compile(r"[,.]?[\"”],? [Ii]n$")
_INITIALS_AFTER_NAME = re.compile(r"(?<=[a-zà-ÿ]{2})\. ((?:[A-Z]\. ?){0,2}[A-Z])$")
_COUNTRY = re.compile(r"U\.? ?(?:S\.? ?A|K)")
_UNIVERSITY = re.compile(r"Universi(?!.*Press)")
_IN = re.compile(r"\b[Ii]n\b")


def mend_edges(fields: Fields) -> None:
    found = fields.stretches
    if "container-title" in found and "volume" not in found:
        _part_volume_from_container(fields)
    elif "container-title" in found and "location" in found:
        _give_journal_its_country(fields)
    if "title" in found:
        _end_title_at_its_quote(fields)
        if "author" in found:
            _give_title_its_initials(fields)
    if len(found.get("publisher", ())) > 1 and "container-title" in found:
        _pass_over_host(fields)


def _part_volume_from_container(fields: Fields) -> None:
    """`Handbook of Soils (Vol. 2)`, and the yearly `In Advances in Optics 3`."""
    start, end = stretch = fields.stretches["container-title"][0]
    ending = max(start + 1, end - _LONGEST_VOLUME)
    volume = _MARKED_VOLUME.search(fields.text, ending, end)
    if not volume and ("editor" in fields.stretches or _IN.search(fields.before(stretch))):
        volume = _BARE_VOLUME.search(fields.text, ending, end)
    if volume:
        fields.stretches["container-title"][0] = start, volume.start()
        fields.stretches["volume"] = [volume.span(1)]


def _give_journal_its_country(fields: Fields) -> None:
    """With no comma before it, the `USA` of `Proc Natl Acad Sci USA` is part of the name."""
    journal, place = fields.stretches["container-title"][0], fields.stretches["location"][0]
    if fields.text[journal[1] : place[0]] in (" ", ". ") and _COUNTRY.fullmatch(
        fields.text, *place
    ):
        fields.stretches["container-title"][0] = journal[0], place[1]
        fields.discard_inside(place, ("location",))


def _end_title_at_its_quote(fields: Fields) -> None:
    start, end = fields.stretches["title"][0]
    if fields.text.endswith((" in", " In"), 0, end) and (
        quote := _CLOSED_QUOTE.search(fields.text, start + 1, end)
    ):
        fields.stretches["title"][0] = start, quote.start()


def _give_title_its_initials(fields: Fields) -> None:
    """In `Paz, Ana. J. S. Bach y su tiempo` the stop after a whole name ends the authors."""
    (start, end), title = fields.stretches["author"][0], fields.stretches["title"][0]
    if fields.text[end : title[0]] != ". " or not fields.text[end - 1].isupper():
        return
    initials = _INITIALS_AFTER_NAME.search(fields.text, max(start, end - 12), end)
    if initials and ", " in fields.text[start : initials.start()]:
        fields.stretches["author"][0] = start, initials.start()
        fields.stretches["title"][0] = initials.start(1), title[1]


def _pass_over_host(fields: Fields) -> None:
    """Proceedings name the university where people met, and then their publisher."""
    host, publisher, *_ = fields.stretches["publisher"]
    is_apart = ";" not in fields.text[host[1] : publisher[0]]
    if is_apart and _UNIVERSITY.search(fields.text, *host):
        del fields.stretches["publisher"][0]
