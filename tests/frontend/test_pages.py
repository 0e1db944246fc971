"""The design system, in Chromium."""

import pytest
from playwright.sync_api import expect

from frontend.templatetags.ui import reference_spans
from refmine.reference import Label, Span
from tests.web.browser import sign_in

# axe does not measure text that CSS draws, as the labels' names are.
LOWEST_CONTRAST = """() => {
  const canvas = new OffscreenCanvas(1, 1).getContext("2d", {willReadFrequently: true});
  const luminance = (colour) => {
    canvas.fillStyle = colour;
    canvas.fillRect(0, 0, 1, 1);
    const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data]
      .map((v) => v / 255).map((v) => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  return Math.min(...[...document.querySelectorAll("mark")].flatMap((mark) =>
    [null, "::after"].map((part) => {
      const ratio = luminance(getComputedStyle(mark, part).color)
        / luminance(getComputedStyle(mark).backgroundColor);
      return Math.max(ratio, 1 / ratio);
    })));
}"""


@pytest.fixture
def tablet(live_server, new_page, site_admin):
    page = new_page(viewport={"width": 768, "height": 1024}, base_url=live_server.url)
    sign_in(page, live_server.url, site_admin.username)
    return page


def test_pages_are_accessible_and_fit_a_tablet(tablet, live_server, page, check_accessibility):
    page.goto(f"{live_server.url}/login")
    check_accessibility(page)
    for path in ("/users", "/users/new", "/account/password", "/nowhere", "/api/v1/docs"):
        tablet.goto(path)
        if path.endswith("docs"):
            expect(tablet.get_by_text("/api/v1/parse").first).to_be_visible()
        check_accessibility(tablet)
        assert tablet.evaluate("document.documentElement.scrollWidth") <= 768


def test_spans_keep_every_character_and_all_labels_are_legible(tablet):
    text = "📚e\u0301 \r\n<b>&amp; 文献 مرجع " * len(Label)
    step = len(text) // len(Label)
    spans = [Span(label, n * step, (n + 1) * step - 1) for n, label in enumerate(Label)]
    html = reference_spans(text, spans)
    tablet.locator("main").evaluate("(element, html) => element.innerHTML = html", html)
    assert tablet.locator(".reference").text_content() == text
    for scheme in ("light", "dark"):
        tablet.emulate_media(color_scheme=scheme)
        assert 4.5 <= tablet.evaluate(LOWEST_CONTRAST) < 21


def test_revoking_asks_first_and_the_theme_and_language_are_kept(tablet, check_accessibility):
    tablet.goto("/account/tokens")
    tablet.get_by_label("Name", exact=True).fill("OJS")
    tablet.get_by_role("button", name="Create a token").click()
    tablet.get_by_role("button", name="Revoke").click()
    expect(tablet.get_by_role("dialog")).to_contain_text("“OJS” will stop working")
    check_accessibility(tablet)
    tablet.keyboard.press("Escape")
    tablet.get_by_role("button", name="Revoke").click()
    tablet.get_by_role("button", name="Confirm").click()
    expect(tablet.get_by_role("status")).to_contain_text("The token is revoked.")

    tablet.get_by_label("Dark theme").click()
    tablet.get_by_label("Language").click()
    tablet.get_by_role("button", name="Español").click()
    expect(tablet.get_by_role("heading", name="Aún no hay tokens")).to_be_visible()
    expect(tablet.locator("html")).to_have_css("color-scheme", "dark")
