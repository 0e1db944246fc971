"""What publishers' pages say in their markup."""

from refmine.documents.lines import Markup
from refmine.documents.webpage import read_html
from tests.documents.samples import prose, references, texts

ENTRIES = references(5)
BODY = f"<p>{prose(1)[0]}</p>"


def page(items, head="", attributes=""):
    return f"<html><head>{head}</head>{BODY}<h2>References</h2><ul {attributes}>{items}</ul></html>"


def test_items_their_later_paragraphs_and_links_are_marked():
    html = page("<li><p>One</p><p><a href='x'>Two</a></p></li>", attributes="id='ref-list'")
    assert [line.markup for line in read_html(f"{html}<footer>Three</footer>", "f")[2:4]] == [
        Markup.BIBLIOGRAPHY | Markup.ITEM,
        Markup.BIBLIOGRAPHY | Markup.IN_ITEM | Markup.LINKS,
    ]


def test_links_to_services_and_hidden_text_are_left_out():
    extras = "<span hidden>Copy</span> <a href='a'>PubMed Abstract</a> | <a href='b'>Publisher Full Text</a> <span class='sr-only'>Opens a window</span>"
    assert texts(page("".join(f"<li>{entry}{extras}</li>" for entry in ENTRIES))) == ENTRIES


def test_a_list_that_is_folded_away_is_read():
    items = "".join(f"<li>{entry}</li>" for entry in ENTRIES)
    assert texts(page(items, attributes="style='display: none'")) == ENTRIES


def test_meta_tags_give_the_references_only_where_the_page_does_not():
    tags = "".join(f'<meta name="citation_reference" content="{entry}">' for entry in ENTRIES)
    assert texts(page("".join(f"<li>{entry}</li>" for entry in ENTRIES), tags)) == ENTRIES
    fields = "citation_title=Los ríos del sur; citation_author=P Mora; citation_author=J Vega; citation_journal_title=Revista de Aguas; citation_volume=12; citation_publication_date=2015; citation_firstpage=45; citation_lastpage=60"
    tags += f'<meta name="citation_reference" content="{fields}">'
    composed = "P Mora, J Vega (2015). Los ríos del sur. Revista de Aguas, 12, 45-60."
    assert texts(page("", tags)) == [*ENTRIES, composed]
