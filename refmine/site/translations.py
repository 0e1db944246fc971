"""Keep the translations in step with the source, without gettext's programs.

`python -m refmine.site.translations` adds newly marked strings to the .po files, drops unused ones
and compiles them. The build compiles them too, so this module imports only Babel at the top.
"""

import ast
import io
import json
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, extract, mofile, pofile

ROOT = Path(__file__).parents[2]
LOCALES = ROOT / "frontend" / "locale"
DOMAINS = ("django", "djangojs")

_SOURCES = ("annotation", "training", "frontend", "refmine")
_FUNCTIONS = ("gettext", "ngettext", "pgettext", "npgettext")
_KEYWORDS = {
    **{name: extract.DEFAULT_KEYWORDS[name] for name in ("_", *_FUNCTIONS)},
    **{f"{name}_lazy": extract.DEFAULT_KEYWORDS[name] for name in _FUNCTIONS},
    "gettext_noop": None,
}
#: The comment on the library's causes, which `frontend.causes` must be able to list.
_LIBRARY = "library"
_HEADER = """\
msgid ""
msgstr ""
"Language: {language}\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: {plural_forms}\\n"

"""


def marked_strings(domain: str) -> Catalog:
    marked = Catalog()
    for method, source in _sources(domain):
        found = extract.extract(method, io.BytesIO(source.encode()), _KEYWORDS)
        for _line, message, _comments, context in found:
            marked.add(message, context=context)
    for cause in _library_causes() if domain == "django" else ():
        marked.add(cause, auto_comments=[_LIBRARY])
    return marked


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return pofile.read_po(file, abort_invalid=True)


def update() -> None:
    for domain in DOMAINS:
        marked = marked_strings(domain)
        for path in sorted(LOCALES.glob(f"*/LC_MESSAGES/{domain}.po")):
            catalogue = read(path)
            catalogue.update(marked, no_fuzzy_matching=True)
            # Sorted and with no dates or line numbers, so that a diff shows only the strings.
            body = io.BytesIO()
            pofile.write_po(
                body, catalogue, width=0, omit_header=True, sort_output=True, ignore_obsolete=True
            )
            header = _HEADER.format(language=catalogue.locale, plural_forms=catalogue.plural_forms)
            path.write_bytes(header.encode() + body.getvalue().rstrip() + b"\n")


def compile_all() -> None:
    for path in LOCALES.glob("*/LC_MESSAGES/*.po"):
        compiled = path.with_suffix(".mo")
        if not compiled.exists() or compiled.stat().st_mtime < path.stat().st_mtime:
            content, catalogue = io.BytesIO(), read(path)
            mofile.write_mo(content, catalogue)
            compiled.write_bytes(content.getvalue())
            if causes := [each.id for each in catalogue if _LIBRARY in each.auto_comments]:
                (LOCALES / "library.json").write_text(json.dumps(causes))


def _library_causes() -> Iterator[str]:
    for path in (ROOT / "refmine").rglob("*.py"):
        if b"worded(" in (code := path.read_bytes()):
            for node in ast.walk(ast.parse(code)):
                match node:
                    case ast.Call(ast.Name("worded"), [ast.Constant(str(template))]):
                        yield template


def _sources(domain: str) -> Iterator[tuple[str, str]]:
    from django.utils.translation.template import templatize

    if domain == "djangojs":
        for path in (ROOT / "frontend" / "static").rglob("*.js"):
            yield "javascript", path.read_text("utf-8")
        return
    for path in (path for folder in _SOURCES for path in (ROOT / folder).rglob("*.*")):
        if path.suffix == ".py":
            yield "python", path.read_text("utf-8")
        elif "templates" in path.relative_to(ROOT).parts and path.is_file():
            lines = templatize(path.read_text("utf-8")).splitlines()
            # The markup's indentation is not valid Python.
            yield "python", "\n".join(line.lstrip() for line in lines)


if __name__ == "__main__":
    update()
    compile_all()
