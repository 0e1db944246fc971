from django import template

from annotation.features.journals.wording import CLUES, CONFIRMATIONS, OUTCOMES
from refmine.journals.model import Clue, Confirmation, Outcome

register = template.Library()


@register.filter
def outcome_name(code: str) -> str:
    return str(OUTCOMES[Outcome(code)])


@register.filter
def confirmation_name(code: str) -> str:
    return str(CONFIRMATIONS[Confirmation(code)])


@register.filter
def clue_name(code: str) -> str:
    return str(CLUES[Clue(code)])
