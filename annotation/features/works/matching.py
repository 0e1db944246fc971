"""The work of matching a project's references, and what an accepted match does to an entry."""

from typing import Any

from rapidfuzz import fuzz

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.core.references import recording, records
from annotation.core.references.models import Entry
from annotation.features.works.models import Match, Services, State
from annotation.features.works.selectors import citing, in_batches
from annotation.features.works.sources import sources_for
from refmine import works
from refmine.reference import CslItem, Reference
from refmine.works.disagreements import Disagreement, disagreements
from refmine.works.matching import SURE, ranked

#: A person's decision stands while the reference's text is at least this like the one they saw.
_SAME_TEXT = 85


def match_project(attempt: JobAttempt, project_id: int) -> dict[str, int]:
    matcher = works.Matcher(sources_for(project_id), attempt.report)
    entries = citing(project_id).exclude(match__is_decided=True)
    state = attempt.checkpoint or {"place": 0, "references": 0}
    entries, done = entries.filter(place__gt=state["place"]), state["references"]
    attempt.progress(done, done + entries.count())
    # Services are slow, so what they found is saved more often.
    for some in in_batches(entries, 10 if Services.current().names else BATCH_SIZE):
        found = {}
        for entry in some:
            found[entry.pk] = matcher.match(own_reference(entry))
            attempt.progress(done := done + 1)
        with batch(attempt):
            _store(found)
            attempt.save_checkpoint({"place": some[-1].place, "references": done})
    return {"references": done}


def own_reference(entry: Entry) -> Reference:
    """Without the DOI that a match lent it, which would only confirm that match."""
    item = records.record_of(entry)
    if item.get("DOI") == (entry.matched or {}).get("DOI") and "DOI" not in (
        entry.corrections or ()
    ):
        item = {variable: value for variable, value in item.items() if variable != "DOI"}
    return Reference(entry.text, csl=item)


def accepted_item(match: Match) -> CslItem | None:
    return match.candidates[match.chosen]["item"] if match.state == State.ACCEPTED else None


def disagreements_of(entry: Entry, item: CslItem) -> list[Disagreement]:
    return list(disagreements(own_reference(entry).csl or {}, item))


def found_state(match: Match) -> State:
    return State.ACCEPTED if match.candidates[0]["confidence"] >= SURE else State.DOUBTFUL


def settle(entry: Entry, match: Match) -> None:
    """Save the match, and give the entry, which must be locked, what its record lends."""
    item = accepted_item(match)
    match.disagrees = bool(item and disagreements_of(entry, item))
    match.save()
    wanted = ("ISSN",) if "DOI" in (own_reference(entry).csl or {}) else ("DOI", "ISSN")
    recording.lend(entry, item and {name: item[name] for name in wanted if name in item})


def follow_correction(entry: Entry, is_rebuilt: bool, **_signal: Any) -> None:
    """An accepted match that no longer fits the corrected reference goes back to the queue."""
    if not is_rebuilt or entry.matched is None:
        return
    for match in Match.objects.filter(entry=entry):
        if match.is_decided:
            fits = fuzz.ratio(match.text, entry.text) >= _SAME_TEXT
        else:
            again = ranked(own_reference(entry), [(accepted_item(match) or {}, "")])
            fits = bool(again) and again[0].confidence >= SURE
        if not fits:
            match.state, match.is_decided, match.decided_by = State.DOUBTFUL, False, None
        settle(entry, match)


def _store(found: dict[int, works.Match]) -> None:
    entries = list(Entry.objects.filter(pk__in=found).select_for_update().order_by("place"))
    earlier = Match.objects.in_bulk(list(found))
    for entry in entries:
        result, old = found[entry.pk], earlier.get(entry.pk)
        is_overtaken = own_reference(entry) != result.reference
        if is_overtaken or (old and (old.is_decided or not result.is_complete)):
            continue
        candidates = [each._asdict() for each in result.candidates]
        if candidates:
            match = Match(
                entry=entry, project_id=entry.project_id, text=entry.text, candidates=candidates
            )
            match.state = found_state(match)
            if not old or (old.candidates, old.state) != (candidates, match.state):
                settle(entry, match)
        elif old and old.state == State.DOUBTFUL:
            old.delete()
