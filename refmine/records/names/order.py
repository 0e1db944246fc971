"""A list writes all its names in one way, so its plain names settle its doubtful ones."""

from refmine.records.names.joining import Entry
from refmine.records.names.pieces import Form, Piece, as_family_first
from refmine.records.names.words import is_spanish_surname

_FEWEST_WHOLE_NAMES = 3


def in_one_manner(entries: list[Entry]) -> list[Entry]:
    pieces = [piece for _, piece in entries]
    if len(pieces) < 2 or not all(map(_may_be_whole, pieces)):
        return entries
    if _are_whole_names(entries):
        entries = [("; ", piece) for piece in pieces]
    is_apart = all(separator.strip() != "," for separator, _ in entries[1:])
    if is_apart and any(map(_is_family_first, pieces)) and not any(map(_is_given_first, pieces)):
        return [(separator, _turned(piece)) for separator, piece in entries]
    return entries


def _may_be_whole(piece: Piece) -> bool:
    return piece.form in (Form.WORDS, Form.GIVEN_FIRST, Form.FAMILY_FIRST) and len(piece.words) > 1


def _are_whole_names(entries: list[Entry]) -> bool:
    """`Hong Jiang, Dan Feng, Lei Tian`, where no comma can be that of `Ruiz Paz, Ana María`."""
    opens_as_given = [bool(piece.words[0].given) for _, piece in entries]
    return (
        len(entries) >= _FEWEST_WHOLE_NAMES
        and all(separator.strip() == "," for separator, _ in entries[1:-1])
        and all(len(piece.words) == 2 and piece.form is Form.WORDS for _, piece in entries)
        and not any(is_spanish_surname(piece.words[0]) for _, piece in entries)
        and opens_as_given != [False, True] * (len(entries) // 2)
    )


def _is_family_first(piece: Piece) -> bool:
    first, second = piece.words[:2]
    return not first.given and second.given == 2 and piece.name.get("family") == first.text


def _is_given_first(piece: Piece) -> bool:
    return piece.form is Form.GIVEN_FIRST or piece.words[0].given > piece.words[1].given


def _turned(piece: Piece) -> Piece:
    is_plain = [word.kind for word in piece.words] in (["W", "W"], ["W", "W", "I"])
    return as_family_first(piece) if is_plain else piece
