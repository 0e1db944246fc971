from enum import StrEnum
from typing import NamedTuple


class Form(StrEnum):
    """How a citation is written."""

    BRACKETS = "brackets"
    #: A superscript or, in plain text, a number that touches the word before it.
    RAISED = "raised"
    PARENTHESES = "parentheses"
    #: A bare number at the end of a clause: a superscript that became text with a space.
    SPACED = "spaced"
    AUTHOR_YEAR = "author-year"
    #: A year in brackets with no name just before it.
    YEAR = "year"
    #: A law or a decree, cited by its number.
    LAW = "law"


class Mark(NamedTuple):
    """Something in a text that may be a citation. It is found without looking at the list."""

    form: str
    text: str
    #: Its numbers or labels; or its year, with any letter.
    keys: list[str]
    #: The names before a year, as written.
    names: str = ""
    #: For a year that opens a bracket, the other names near it, the nearest first.
    around: str = ""
    #: Whether it is so like a citation that the lack of its entry is worth reporting.
    is_sure: bool = True
    #: The page, paragraph or line, and on a page the left, top, right and bottom.
    place: int = 0
    box: list[float] | None = None


#: A mark with its start and end in the text that was searched.
Located = tuple[int, int, Mark]
