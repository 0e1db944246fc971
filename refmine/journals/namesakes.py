"""Signs that a name which fits a catalogue's title is that of another journal, elsewhere.

A regional catalogue lists few of the world's journals, so a fit says nothing of the others.
"""

import re

from refmine.journals.model import Candidate, Clue, Publication
from refmine.journals.names import folded, read_name

#: Below the score that links, and above the one at which a person is asked.
_ONLY_A_DOUBT = 0.8
#: The DOI prefixes of large publishers and societies outside Ibero-America. Some of them do publish
#: journals of the region, so a prefix alone forbids nothing.
_ELSEWHERE = frozenset(
    re.findall(
        r"\d+",
        """Elsevier 1016 1006 1053 1054 1067 Wiley 1002 1046 1111 Springer 1007 1023 1038 1057 1186
        Taylor 1080 1081 3109 4324 SAGE 1177 Oxford 1093 Cambridge 1017 Wolters 1097 1161 1212
        Karger 1159 Thieme 1055 Gruyter 1515 Emerald 1108 Chicago 1086 Brill 1163 Liebert 1089
        IEEE 1109 ACM 1145 ACS 1021 RSC 1039 APS 1103 AIP 1063 IOP 1088 APA 1037 AAAS 1126 PNAS 1073
        JAMA 1001 NEJM 1056 BMJ 1136 AAP 1542 ADA 2337 ASCO 1200 ASM 1128 RSNA 1148 ASH 1182
        PLOS 1371 MDPI 3390 Frontiers 3389 Hindawi 1155""",
    )
)
#: Those of SciELO, CSIC and large universities of the region.
_REGIONAL = frozenset(re.findall(r"\d+", "1590 4067 4321 3989 5209 11606 22201 15446 15517 15381"))
_PREFIX = re.compile(r"\b10\.(\d{4,9})/")
_ENGLISH = re.compile(
    r"\b(?:journal|of|and|the|in|for|review|research|annals|archives|bulletin|letters|studies|health"
    r"|medicine|sciences?|\w+(?:ics|ogy|phy|try|ery|omy|ity|ing|tion))\b"
)
_OF_THE_REGION = re.compile(
    r"\b(?:revista|de|del|da|do|y|latin|ibero|iberian|hispan|luso|caribbean|neotropic|andean|amazon"
    r"|spain|spanish|portug|bra[sz]il|mexic|argentin|chile|colombia|peru|cuba|venezuel|ecuador"
    r"|uruguay|paraguay|bolivia|costa ric|puerto ric|inter-?americ|pan-?americ)(?:(?<=\w{4})|\b)"
)


def weighed(candidate: Candidate, publication: Publication) -> Candidate:
    """With a clue where a namesake is likely, and too low a score to link where it is likelier."""
    prefix = found[1] if (found := _PREFIX.search(publication.doi)) else ""
    if prefix in _REGIONAL or Clue.SAME_PLACE in candidate.clues:
        return candidate
    title, cited = read_name(candidate.matched), read_name(publication.journal)
    is_partial = Clue.SUBTITLE in candidate.clues
    # A title is given a place in brackets because another journal has the same one.
    is_qualified = bool(title.qualifiers)
    is_one_word = len(cited.forms[0].words) == 1 and cited.forms[0].opening == 0
    words = folded(publication.journal if is_partial else candidate.matched).partition("(")[0]
    if _OF_THE_REGION.search(words):
        return candidate
    is_english = bool(_ENGLISH.search(words))
    is_foreign = publication.language[:2].lower() not in ("", "es", "pt", "ca", "gl")
    if prefix in _ELSEWHERE and (is_english or is_one_word or is_foreign):
        candidate = candidate.with_clue(Clue.OTHER_PUBLISHER)
        is_likelier = is_qualified or is_partial
    elif (
        (is_english and (is_qualified or is_partial or is_one_word))
        or (is_one_word and (is_qualified or is_foreign))
        or (is_foreign and is_qualified)
    ):
        candidate = candidate.with_clue(Clue.NAMESAKE)
        # `Journal of Communication` is not how `Fonseca. Journal of Communication` is cited.
        is_likelier = (
            is_english and is_partial and cited.forms[0].words[0] != title.forms[0].words[0]
        )
    else:
        return candidate
    return (
        candidate._replace(score=min(candidate.score, _ONLY_A_DOUBT)) if is_likelier else candidate
    )


def is_suspect(candidate: Candidate) -> bool:
    return Clue.NAMESAKE in candidate.clues or Clue.OTHER_PUBLISHER in candidate.clues
