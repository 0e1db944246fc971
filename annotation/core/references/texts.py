"""Compare and combine versions of a reference's text, word by word."""

import re

from rapidfuzz.distance import Levenshtein

_PIECE = re.compile(r"\w+|\W")


def respellings(old: str, new: str) -> dict[str, str]:
    """The words that an edit replaced, wherever they stood, each with its replacement."""
    before, after = re.findall(r"\w+", old), re.findall(r"\w+", new)
    steps = Levenshtein.editops(before, after)
    pairs = [(before[s.src_pos], after[s.dest_pos]) for s in steps if s.tag == "replace"]
    return {word: spelling for word, spelling in pairs if word not in after}


def combined(base: str, mine: str, theirs: str) -> str:
    """Both people's edits of one text. Mine wins on a word, unless they took that word away.

    So a fix that was made before someone split or merged the entry neither doubles nor loses text.
    """
    pieces = _PIECE.findall(base)
    (my_gaps, my_pieces), (their_gaps, their_pieces) = _edits(pieces, mine), _edits(pieces, theirs)
    result = []
    for index, piece in enumerate([*pieces, ""]):
        is_kept = any(their_pieces[max(index - 1, 0) : index + 1])
        if is_kept and my_gaps[index] != their_gaps[index]:
            result.append(my_gaps[index])
        result.append(their_gaps[index])
        is_mine = my_pieces[index] != piece and their_pieces[index]
        result.append(my_pieces[index] if is_mine else their_pieces[index])
    return "".join(result).strip() or theirs


def _edits(pieces: list[str], text: str) -> tuple[list[str], list[str]]:
    """What the text has before each piece and in its place, and then what it has after the last."""
    new = _PIECE.findall(text)
    gaps, kept = [""] * (len(pieces) + 1), [*pieces, ""]
    for step in Levenshtein.editops(pieces, new):
        if step.tag == "insert":
            gaps[step.src_pos] += new[step.dest_pos]
        else:
            kept[step.src_pos] = new[step.dest_pos] if step.tag == "replace" else ""
    return gaps, kept
