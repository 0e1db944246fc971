"""What people read in place of a label's code."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from refmine.reference import Label

LABEL_NAMES = {
    Label.AUTHOR: pgettext_lazy("field", "Author"),
    Label.TITLE: pgettext_lazy("field", "Title"),
    Label.CONTAINER_TITLE: pgettext_lazy("field", "Source"),
    Label.YEAR: pgettext_lazy("field", "Date"),
    Label.VOLUME: pgettext_lazy("field", "Volume"),
    Label.ISSUE: pgettext_lazy("field", "Issue"),
    Label.PAGE: pgettext_lazy("field", "Pages"),
    Label.PUBLISHER: pgettext_lazy("field", "Publisher"),
    Label.DOI: "DOI",
    Label.URL: "URL",
    Label.ISBN: "ISBN",
    Label.ISSN: "ISSN",
    Label.EDITOR: pgettext_lazy("field", "Editor"),
    Label.TRANSLATOR: pgettext_lazy("field", "Translator"),
    Label.LOCATION: pgettext_lazy("field", "Place"),
    Label.EDITION: pgettext_lazy("field", "Edition"),
    Label.GENRE: pgettext_lazy("field", "Genre"),
    Label.SERIES: pgettext_lazy("field", "Series"),
    Label.ACCESSED: pgettext_lazy("field", "Accessed"),
    Label.IDENTIFIER: pgettext_lazy("field", "Identifier"),
    Label.NUMBER: pgettext_lazy("field", "List number"),
    Label.NOTE: pgettext_lazy("field", "Note"),
}

#: One line on each label, for the guidelines. docs/reference/labels.md has the full rules.
LABEL_HINTS = {
    Label.AUTHOR: _("The whole list of authors, with “et al.”, or an organisation."),
    Label.TITLE: _("The cited work’s own title and subtitle, a whole book’s or thesis’s too."),
    Label.CONTAINER_TITLE: _("The journal, proceedings, edited book or web site that holds it."),
    Label.YEAR: _("The date of publication, with its month, day and letter."),
    Label.VOLUME: _("The number alone, without “vol.”"),
    Label.ISSUE: _("The issue or supplement."),
    Label.PAGE: _("The pages or article number, never a page count."),
    Label.PUBLISHER: _("The publisher, or the institution of a thesis or report."),
    Label.DOI: _("With the resolver, where it is written as an address."),
    Label.URL: _("Any other address."),
    Label.ISBN: _("The number alone."),
    Label.ISSN: _("The number alone."),
    Label.EDITOR: _("The whole list, without the role."),
    Label.TRANSLATOR: _("The whole list, without the role."),
    Label.LOCATION: _("The place of publication or of a meeting."),
    Label.EDITION: _("The edition statement, such as “2nd ed”."),
    Label.GENRE: _("The kind of work or medium, such as “Master’s thesis”."),
    Label.SERIES: _("The series or collection, with its number."),
    Label.ACCESSED: _("The date on which an address was consulted."),
    Label.IDENTIFIER: _("Any other identifier, with the name of its scheme."),
    Label.NUMBER: _("The bibliography’s own numbering."),
    Label.NOTE: _("Anything else, page counts included."),
}
