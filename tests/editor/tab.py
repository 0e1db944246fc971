"""An editor's tab with a network that can fail, and a memory of all that it has shown."""

import re
from pathlib import Path
from typing import NamedTuple

_LOOK = """async () => {
  await network.settle();
  const one = (selector) => document.querySelector(selector);
  const marked = (text) => [
    text.textContent,
    [...text.querySelectorAll("mark")].map((mark) => [mark.dataset.label, mark.textContent]),
  ];
  const dialog = one("dialog[open]"), id = one("#work").hidden ? "" : one("#editor").dataset.reference;
  const texts = dialog ? [...dialog.querySelectorAll(".reference")] : id ? [one("#text")] : [];
  return {
    id: Number(id),
    dialog: dialog?.id ?? "",
    saving: one("#saving").dataset.state,
    is_flagged: !one("#not-a-reference").hidden,
    record: one("#record").textContent,
    main: marked(one("#text")),
    versions: texts.filter((text) => text.checkVisibility()).map(marked),
    words: `${(dialog ?? one("#work")).innerText} ${dialog?.querySelector("textarea")?.value}`,
    preview: dialog?.id === "merge" ? dialog.querySelector(".quoted").textContent : "",
  };
}"""


def tokens(text):
    """Every word that a person types in a run is new, and looks like Zeta12."""
    return frozenset(re.findall(r"Zeta\d+", str(text)))


class State(NamedTuple):
    text: str
    is_flagged: bool
    fields: frozenset
    corrected: frozenset

    @classmethod
    def of(cls, text, is_flagged, fields, corrections):
        """A flagged entry shows neither labels nor a record."""
        if is_flagged:
            return cls(text, True, frozenset(), frozenset())
        return cls(text, False, frozenset(map(tuple, fields)), tokens(corrections) - tokens(text))


class Tab:
    def __init__(self, editor, home):
        self.editor, self.page, self.home = editor, editor.page, home
        self.page.add_init_script(path=Path(__file__).with_name("network.js"))
        #: The typed words, the fields and the whole texts that were ever before the person's eyes.
        self.seen = set()
        self.reload()

    def reload(self):
        self.editor.visit(self.home)
        self.look()

    def look(self):
        """Once every request has been answered. A dialog hides what is behind it."""
        vars(self).update(self.page.evaluate(_LOOK))
        self.versions = [(text, frozenset(map(tuple, fields))) for text, fields in self.versions]
        self.seen |= {*tokens(self.words), self.preview}
        for text, fields in self.versions:
            self.seen |= {text, *fields}

    @property
    def state(self):
        return State.of(self.main[0], self.is_flagged, self.main[1], self.record)

    def press(self, *keys):
        self.editor.press(*keys)
        self.look()

    def run(self, script):
        self.page.evaluate(script)
        self.look()

    def pass_time(self):
        self.run("network.runTimers()")
