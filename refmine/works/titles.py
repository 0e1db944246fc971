"""How alike two titles are."""

import re
from typing import NamedTuple

from rapidfuzz import fuzz

from refmine.works.profiles import Profile, letters_of

STOP_WORDS = frozenset(
    re.split(
        r"\s+",
        """a al an and as at by com con d da das de del der des die do dos du e el em en et for from
        fur in l la las le les los na no o of on os para por the to um uma un una und with y""",
    )
)
#: Many works bear these, so they say nothing of which one is meant.
_GENERIC = re.compile(
    r"(?:(?:guest |general )?editors? ?s? |general )?(?:introduc(?:tion|cion|ao)|editorial"
    r"|pref(?:ace|acio)|foreword|prolog(?:ue|o)|a?presenta(?:tion|cion|cao)|conclus\w+|epilog\w+"
    r"|afterword|einleitung|vorwort|comment(?:ary|s)?|comentarios?|discus+\w+|reply|respuesta"
    r"|response|errat(?:um|a)|correction|corrigendum|book reviews?|review|rese(?:na|nha)"
    r"|letters?(?: to the editor)?|carta a[lo] (?:editor|director)|obituary|untitled|overview"
    r"|interview|entrevista|personal communication|comunica\w+ pe\w+|annual report|informe anual"
    r"|relatorio anual|home ?page|home|inicio|index|abstracts?|preliminaries|summary)"
)
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx xxi"
_ROMAN_VALUES = {word: str(number) for number, word in enumerate(_ROMAN.split(), 1)}
_PART_NAMES = _ROMAN_VALUES | {
    word: str(number)
    for number, words in enumerate(
        (
            "one first uno primera um primeira",
            "two second dos segunda dois",
            "three third tres tercera terceira",
        ),
        1,
    )
    for word in words.split()
}
_PART = re.compile(r"\b(?:parte?|pt|teil|partie|tomo|vol|volumen?) (\w+)|(\w+) parte?\b")
_SLIP = 75


class Likeness(NamedTuple):
    #: Of their letters, from 0 to 100.
    ratio: float
    #: The letters that were compared, in the shorter.
    length: int
    #: The words that only one has, in the title with fewer of them and in that with more.
    fewer: int = 0
    more: int = 0
    #: False where one was compared without its subtitle, or was only seen in the other's text.
    is_whole: bool = True


def is_generic(title: str) -> bool:
    return len(title) < 35 and bool(_GENERIC.fullmatch(title))


def likeness(one: Profile, other: Profile) -> Likeness:
    best = _compared(one.title, other.title)
    if best.ratio == 100:
        return best
    found = [best]
    for whole, parted in ((one, other), (other, one)):
        letters = letters_of(whole.title)
        if parted.head:
            for part in (parted.head, parted.title[len(parted.head) + 1 :]):
                if fuzz.ratio(letters, letters_of(part)) > max(best.ratio, 88):
                    found.append(_compared(whole.title, part)._replace(is_whole=False))
        if len(letters) >= 20 and letters in (parted.text or letters_of(parted.title)):
            # Where a record has no journal or meeting, that may have run into its title.
            has_run_on = not parted.venue and whole.venue and parted.title.startswith(whole.title)
            found.append(Likeness(95, len(letters), is_whole=bool(has_run_on)))
        elif parted.title.startswith(f"{whole.title} "):
            found.append(Likeness(90, len(letters), is_whole=False))
    return max(found, key=lambda each: each.ratio - 3 * each.more)


def are_other_parts(one: str, other: str) -> bool:
    """Whether they are numbered differently, as parts I and II or two years' reports are."""
    if one == other:
        return False
    parts = _part(one), _part(other)
    if all(parts):
        return parts[0] != parts[1]
    first, second = _numbers(one), _numbers(other)
    if first - second and second - first:
        return "".join(filter(str.isdigit, one)) != "".join(filter(str.isdigit, other)) or not any(
            map(str.isdigit, one)
        )
    # The first part often has no number.
    return any(part not in ("", "1") for part in parts) or any(
        longer.rpartition(" ")[0] == shorter and _ROMAN_VALUES.get(longer.split()[-1], "1") != "1"
        for longer, shorter in ((one, other), (other, one))
    )


def _part(title: str) -> str:
    for found in _PART.finditer(title):
        word = found[1] or found[2]
        if word in _PART_NAMES or word.isdigit() or (found[1] and len(word) == 1):
            return _PART_NAMES.get(word, word)
    return ""


def _numbers(title: str) -> set[str]:
    romans = {_ROMAN_VALUES[word] for word in title.split() if word in _ROMAN_VALUES}
    return romans.union(re.findall(r"\d+", title))


def _compared(one: str, other: str) -> Likeness:
    first, second = letters_of(one), letters_of(other)
    ratio, length = fuzz.ratio(first, second), min(len(first), len(second))
    if ratio == 100:
        return Likeness(ratio, length)
    if ratio < 50:
        return Likeness(ratio, length, 3, 3)
    fewer, more = sorted((_own_words(one, other), _own_words(other, one)))
    return Likeness(ratio, length, fewer, more)


def _own_words(title: str, other: str) -> int:
    """Those that the other lacks, even misspelt, abbreviated or broken in two."""
    words, letters = other.split(), letters_of(other)
    known, own = set(words), title.split()
    spare = [word for word in words if word not in own]
    return sum(
        not (len(word) > 2 and word in letters and any(each in word for each in spare))
        and not any(_is_spelling(word, each) for each in spare)
        for word in own
        if word not in known and word not in STOP_WORDS
    )


def _is_spelling(word: str, other: str) -> bool:
    if word in other or other in word:
        # A prefix makes another word, as in `unsupervised`; a lost ending does not.
        return word[0] == other[0] or abs(len(word) - len(other)) < 2
    return fuzz.ratio(word, other) >= _SLIP
