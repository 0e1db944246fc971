"""The library's codes in the reader's language."""

from django.utils.translation import gettext_lazy as _

from refmine.journals.model import Clue, Confirmation, Outcome

OUTCOMES = {
    Outcome.INDEXED: _("Indexed"),
    Outcome.NOT_FOUND: _("Not in the catalogue"),
    Outcome.ISSN_NOT_LISTED: _("ISSN not in the catalogue"),
    Outcome.BEGAN_LATER: _("The journal began later"),
    Outcome.NOT_ON_THE_WEB: _("Not found on the web"),
    Outcome.REJECTED: _("Rejected by a person"),
    Outcome.NO_JOURNAL_GIVEN: _("No journal given"),
    Outcome.NOT_AN_ARTICLE: _("Not an article"),
}
CONFIRMATIONS = {
    Confirmation.ISSN: _("By ISSN"),
    Confirmation.WEB: _("Confirmed on the web"),
    Confirmation.PERSON: _("Chosen by a person"),
    Confirmation.NONE: _("Unconfirmed"),
}
CLUES = {
    Clue.ISSN: _("Same ISSN"),
    Clue.SAME_NAME: _("Same name"),
    Clue.SIMILAR_NAME: _("Similar name"),
    Clue.ABBREVIATION: _("Fits the abbreviation"),
    Clue.SUBTITLE: _("Subtitle set aside"),
    Clue.SAME_PLACE: _("Same place"),
    Clue.OTHER_PLACE: _("Another place"),
    Clue.OTHER_PUBLISHER: _("The DOI is another publisher’s"),
    Clue.NAMESAKE: _("It may have a namesake elsewhere"),
    Clue.BEGAN_LATER: _("The journal began later"),
    Clue.ON_THE_WEB: _("Confirmed on the web"),
    Clue.NOT_ON_THE_WEB: _("Not found on the web"),
}
