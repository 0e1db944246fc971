"""The links to databases and full texts that publishers print beside a reference."""

import re

_NAMES = (
    "links?|(?:google )?scholar|google (?:acad[eê]mico|académico)|cross ?ref|pub ?med|medline|pmc"
    "|web of science|scopus|cas|isi|ads|mathscinet|math|zbmath|worldcat|openurl|openalex|doi|pdf"
    "|article|chapter|book|abstract|full[ -]?text|publisher|text|texto completo|reference"
)
_OTHER_WORDS = (
    "central|free|view|open|download|search|find|it|at|in|to|on|go|back|return|site|record"
    "|green|version|show|context|ver|list"
)
_ONE = rf"(?:(?:{_OTHER_WORDS}) ){{0,3}}(?:{_NAMES})(?: (?:{_NAMES}|{_OTHER_WORDS})){{0,4}}"
_LINK = re.compile(rf"\W*(?:{_ONE})\W*|\s*(?:↑|\^|↩\ufe0e?)\s*", re.IGNORECASE)
# At an entry's end, only names that no title could end with.
_DATABASE = (
    r"Links|Google Scholar|Cross[Rr]ef(?: Full Text)?|Pub[Mm]ed(?: Central| Abstract| Full Text)?"
    r"|Medline|Web of Science|Scopus|PMC free article|View Article|Green Version|DOI|CAS|ISI"
)
_LAST_LINK = re.compile(
    rf"(?:\[ ?(?:{_DATABASE}) ?\]|(?:(?<=[.\d)\]] )|(?<=\| ))(?!DOI|Links)(?:{_DATABASE})|\|)$"
)


def is_service_link(text: str) -> bool:
    """Whether a link's whole text names a service."""
    return len(text) < 50 and bool(_LINK.fullmatch(" ".join(text.split())))


def start_of_last_links(text: str) -> int:
    """Where a row such as `[CrossRef] [PubMed]` starts at the end of a text; else its length."""
    end = len(text)
    while link := _LAST_LINK.search(text, max(end - 30, 0), end):
        end = len(text[: link.start()].rstrip())
    return end
