import pytest

from refmine.site.translations import DOMAINS, LOCALES, marked_strings, read


@pytest.mark.parametrize("domain", DOMAINS)
def test_every_marked_string_is_translated(domain):
    marked = [message for message in marked_strings(domain) if message.id]
    for language in ("es", "pt_BR"):
        catalogue = read(LOCALES / language / "LC_MESSAGES" / f"{domain}.po")
        missing = [message.id for message in marked if not is_translated(message, catalogue)]
        assert not missing, (
            f"run `python -m refmine.site.translations`, then translate into {language}"
        )
        assert [(message.id, errors) for message, errors in catalogue.check()] == []


def is_translated(message, catalogue):
    found = catalogue.get(message.id, message.context)
    if found is None or found.fuzzy:
        return False
    return all(found.string) if found.pluralizable else bool(found.string)


def test_strings_are_found_in_python_templates_and_scripts():
    server = marked_strings("django")
    assert server.get("Title", "field")
    assert server.get("Skip to the content")
    assert server.get("%(count)s reference").pluralizable
    assert marked_strings("djangojs").get("Copied.")


def test_scripts_get_their_translations(client):
    assert "Copiado." in client.get("/translations/pt-br.js").text
    assert client.get("/translations/xx.js").status_code == 404
