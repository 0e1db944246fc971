"""Two editors work at random on one short list, over a bad network, and nothing is lost or doubled.

It goes only by what the pages show and the API gives, so it can be run on any release.
EDITOR_SEEDS=50 tries more runs.
"""

import os
import random
from collections import Counter
from itertools import count

import pytest

from tests.editor.tab import State, Tab, tokens
from tests.web.projects import add_references, labelled

STEPS = 70
PAIRS = [("ana", "ana"), ("ana", "rita"), ("rita", "marta")]
TEXTS = [
    "Vega Ruiz Lagos del altiplano 1991 Lima",
    "Salas Mora Escuela rural andina 1992 Quito",
    "Rojas Paz Historia mínima chilena 1993 Talca",
]
#: By their keys: labels that only a person gives here.
LABELS = {"n": "note", "c": "series", "g": "genre"}


def fields_of(described):
    text = described["text"]
    return {(span["label"], text[span["start"] : span["end"]]) for span in described["spans"]}


def state_of(described):
    corrections = [described["authors"], described.get("corrections")]
    return State.of(
        described["text"], described["not_a_reference"], fields_of(described), corrections
    )


class Run:
    def __init__(self, seed, tabs, reader):
        self.chance, self.tabs, self.reader = random.Random(seed), tabs, reader
        self.numbers = count()
        #: For a tab and an entry that it changed: the latest revision at that moment.
        self.changed_at = {}
        self.stored = self.read()

    def read(self):
        return {each["id"]: each for each in self.reader.get("references")["results"]}

    def history(self, pk):
        return self.reader.get(f"references/{pk}/history", page_size=100)["results"]

    def new_word(self):
        return f"Zeta{next(self.numbers)}"

    def step(self, tab, action=None):
        action = action or self.chance.choice(self.choices(tab))
        # Shown on a failure, as the way to it.
        print(self.tabs.index(tab), action.__name__, tab.id, tab.dialog)
        pk, state = tab.id, tab.state
        is_edit = action in (self.label, self.flag, self.undo, self.confirm) and pk in self.stored
        latest = max((each["id"] for each in self.history(pk)), default=0) if is_edit else 0
        action(tab)
        if is_edit and tab.id == pk and tab.state != state:
            self.changed_at[tab, pk] = latest
        self.check(tab)

    def choices(self, tab):
        network = [self.wait, self.lose_reply, self.go_offline, self.reconnect, self.reconnect]
        if tab.dialog == "conflict":
            return [self.keep_mine, self.keep_mine, self.keep_saved]
        if tab.dialog:
            return [self.confirm] * 6 + [self.cancel, self.lose_reply, self.come_back]
        if not tab.id:
            return [self.reload]
        if tab.saving == "blocked":
            return [self.compare] * 4 + [self.label, self.reconnect]
        edits = [self.label, self.fix_text, self.fix_authors] * 2 + [self.undo] * 2
        edits += [self.flag, self.flag_by_mistake]
        moves = [self.accept, self.back, self.back, self.wait, self.come_back]
        return [*edits, self.split, self.merge, self.merge, self.add_field, *moves, *network]

    # What a person does.

    def label(self, tab):
        steps = ["ArrowRight"] * self.chance.randint(1, 6)
        tab.press("Escape", *steps, self.chance.choice(list(LABELS)))

    def fix_text(self, tab):
        place = self.chance.choice(["{0} {1}", "{1} {0}", "{1} {0} {2}"])
        self.fill(tab, "F2", lambda text: place.format(text, self.new_word(), self.new_word()))

    def fix_authors(self, tab):
        self.fill(tab, ";", lambda _names: f"{self.new_word()}, A.")

    def add_field(self, tab):
        self.fill(tab, "%", lambda _value: f"10.1234/{self.new_word()}")

    def fill(self, tab, key, typed):
        tab.press(key)
        if tab.dialog not in ("", "conflict"):
            box = tab.page.locator("dialog[open] textarea")
            box.fill(typed(box.input_value()))

    def confirm(self, tab):
        tab.press("Enter" if tab.dialog == "merge" else "Control+Enter")

    def cancel(self, tab):
        tab.press("Escape")

    def flag(self, tab):
        tab.press("f")

    def flag_by_mistake(self, tab):
        for action in (self.flag, self.back, self.flag, self.wait):
            if not tab.dialog:
                self.step(tab, action)

    def accept(self, tab):
        tab.press("Enter")

    def back(self, tab):
        tab.press(",")

    def undo(self, tab):
        tab.press(self.chance.choice(["Control+z", "Control+z", "Control+y"]))

    def split(self, tab):
        tab.press("Escape", "End", *["ArrowLeft"] * self.chance.randint(2, 3), "/")

    def merge(self, tab):
        tab.press("+")

    def compare(self, tab):
        tab.run("document.querySelector('[data-command=resolve]').click()")

    def keep_saved(self, tab):
        tab.run("document.querySelector('#keep-theirs').click()")
        self.changed_at = {key: at for key, at in self.changed_at.items() if key[0] is not tab}

    def keep_mine(self, tab):
        if tab.page.locator("#keep-mine").is_hidden():
            return self.keep_saved(tab)
        offered = tab.versions
        tab.run("document.querySelector('#keep-mine').click()")
        tab.pass_time()
        for pk, now in self.read().items():
            before = self.stored.get(pk, now)
            is_compared = before["text"] in [each for each, _fields in offered[1:]]
            if is_compared and state_of(now) != state_of(before):
                assert (now["text"], fields_of(now)) in offered, "kept, but never shown"

    # What happens to them.

    def wait(self, tab):
        tab.pass_time()

    def lose_reply(self, tab):
        tab.run("network.losesReply = true")

    def go_offline(self, tab):
        tab.run("network.isDown = true")

    def reconnect(self, tab):
        tab.run("network.isDown = false; dispatchEvent(new Event('online'))")

    def come_back(self, tab):
        tab.run("document.dispatchEvent(new Event('visibilitychange'))")

    def reload(self, tab):
        tab.run("network.isDown = true")
        tab.reload()

    # What must hold.

    def check(self, tab):
        before, self.stored = self.stored, self.read()
        self.check_shown_is_stored(tab)
        assert self.replaced(before) <= tab.seen, "work was replaced by someone who had not seen it"
        words = Counter(word for each in self.stored.values() for word in each["text"].split())
        assert max(words.values()) == 1, "text was doubled"
        assert set(" ".join(TEXTS).split()) <= words.keys(), "text was lost"
        for pk in before.keys() - self.stored.keys():
            [merged] = [each for each in self.stored.values() if before[pk]["text"] in each["text"]]
            assert merged["text"] in tab.seen, "a merge took in what was never shown"

    def check_shown_is_stored(self, tab):
        if tab.saving != "saved" or tab.dialog or tab.id not in self.stored:
            return
        since = self.changed_at.get((tab, tab.id), 0)
        if tab.state != state_of(self.stored[tab.id]):
            stored = [state_of(each) for each in self.history(tab.id) if each["id"] >= since]
            assert tab.state in stored, "All saved, but the server does not have it"

    def typed(self, stored, *parts):
        return tokens([each.get(part) for each in stored.values() for part in parts])

    def replaced(self, before):
        """The words and labels that people gave, and that the last step took away."""
        # A merge keeps one DOI of two, and its dialog names the other only when online.
        parts = ["text", "authors"] + ["corrections"] * (len(before) <= len(self.stored))
        labels = {
            field
            for each in before.values()
            for field in state_of(each).fields
            if field[0] in LABELS.values()
        }
        labels.difference_update(*map(fields_of, self.stored.values()))
        return labels | (self.typed(before, *parts) - self.typed(self.stored, *parts))

    def finish(self, tab):
        """With the network back and every conflict decided, everything is saved."""
        tab.run("network.isDown = network.losesReply = false")
        for _round in range(20):
            if tab.dialog:
                self.step(tab, self.keep_saved if tab.dialog == "conflict" else self.cancel)
            elif tab.saving != "saved":
                self.step(tab, self.compare if tab.saving == "blocked" else self.wait)
        assert tab.saving == "saved"


@pytest.mark.parametrize("seed", range(int(os.environ.get("EDITOR_SEEDS", "3"))))
def test_whatever_was_shown_as_saved_is_stored_and_nothing_is_applied_twice(
    team, open_editor, seed
):
    team.configure(needs_review=seed % 2 == 0)
    references = [labelled(text, author=" ".join(text.split()[:2])) for text in TEXTS]
    home = f"references/{add_references(team.project, references)[0].pk}"
    tabs = [Tab(open_editor(getattr(team, name), home), home) for name in PAIRS[seed % len(PAIRS)]]
    run, tab = Run(seed, tabs, team.marta), tabs[0]
    for _step in range(STEPS):
        tab = run.chance.choice([tab, *tabs])
        run.step(tab, run.reload if run.chance.random() < 0.015 else None)
    for tab in tabs:
        run.finish(tab)
    assert sum(len(run.history(pk)) for pk in run.stored) > 5
