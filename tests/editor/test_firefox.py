"""The keyboard path in Debian's Firefox, which Playwright cannot drive and geckodriver can."""

import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from refmine.reference import Reference
from tests.editor.driver import RIGHT, TEXT, WRONG, article
from tests.web.processes import ROOT, wait_for
from tests.web.projects import add_references, values

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
DRIVER = shutil.which("geckodriver") or shutil.which(ROOT / ".venv/geckodriver/bin/geckodriver")

pytestmark = pytest.mark.skipif(not (FIREFOX and DRIVER), reason="needs Firefox and geckodriver")


class Firefox(webdriver.Firefox):
    def press(self, *chords):
        keyboard = webdriver.ActionChains(self)
        for chord in chords:
            keys = [getattr(Keys, name.upper(), name) for name in chord.split("+")]
            for key in keys:
                keyboard.key_down(key)
            for key in reversed(keys):
                keyboard.key_up(key)
        keyboard.perform()

    def shows(self, entry):
        ready = f"#editor[aria-busy=false][data-reference='{entry.pk}']"
        wait_for(lambda: self.find_elements(By.CSS_SELECTOR, ready))

    def has_fields(self, expected):
        script = """return [...document.querySelectorAll("#text mark")]
            .map((mark) => [mark.dataset.label, mark.textContent])"""
        wait_for(lambda: dict(self.execute_script(script)) == expected, 20)


@pytest.fixture
def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = FIREFOX
    options.add_argument("--headless")
    with Firefox(options, webdriver.FirefoxService(str(DRIVER))) as started:
        yield started


def test_references_are_labelled_mended_and_handed_in_by_keys(
    live_server, team, client_for, settings, firefox
):
    settings.SEGMENTER_PROVIDER = "tests.editor.driver.KnownModel"
    first, second = add_references(
        team.project, [Reference(TEXT, confidence=0.1), article(RIGHT, year="2020")]
    )
    firefox.get(f"{live_server.url}/login")
    firefox.add_cookie(
        {"name": "sessionid", "value": client_for(team.ana.user).cookies["sessionid"].value}
    )
    firefox.get(f"{live_server.url}/projects/{team.project.pk}/annotate")
    firefox.shows(first)
    firefox.press("Right", *["Shift+Right"] * 3, "Shift+A", "Right", "Right", "y")
    firefox.press("Space", "t", "Space", "s", "Space", "v", "Right", "i", "Down", "p")
    firefox.has_fields(RIGHT)
    firefox.press("Enter")

    firefox.shows(second)
    right, wrong = (fields | {"year": "2020"} for fields in (RIGHT, WRONG))
    firefox.press("t", "Shift+Right")
    firefox.has_fields(wrong)
    firefox.press("Shift+Left")
    firefox.has_fields(right)
    # Firefox would take these for going forwards and back.
    firefox.press("z", "Alt+Right", "Alt+Right", "Alt+Left")
    firefox.has_fields(right | {"title": "ectura y escuela rural"})
    firefox.press(*["Control+z"] * 4)
    firefox.has_fields(wrong)
    firefox.press("2", "m")
    wait_for(lambda: firefox.find_elements(By.CSS_SELECTOR, "dialog[open] textarea:focus"))
    firefox.press(*"Bien", "Enter")
    wait_for(lambda: team.ana.open(second)["comments"])
    firefox.press("Enter")
    wait_for(lambda: team.ana.open(second)["status"] == "annotated")
    assert [values(team.ana.open(entry)) for entry in (first, second)] == [RIGHT, right]
