"""The key of each label. Letters only: they are unshifted on every Latin keyboard layout."""

from refmine.reference import Label

#: In the order of the palette. F, M, Q and Z are commands.
LABEL_KEYS = {
    Label.AUTHOR: "a",
    Label.YEAR: "y",
    Label.TITLE: "t",
    Label.CONTAINER_TITLE: "s",
    Label.VOLUME: "v",
    Label.ISSUE: "i",
    Label.PAGE: "p",
    Label.EDITOR: "e",
    Label.TRANSLATOR: "r",
    Label.EDITION: "o",
    Label.LOCATION: "l",
    Label.PUBLISHER: "b",
    Label.SERIES: "c",
    Label.GENRE: "g",
    Label.DOI: "d",
    Label.URL: "u",
    Label.ACCESSED: "w",
    Label.ISBN: "k",
    Label.ISSN: "j",
    Label.IDENTIFIER: "x",
    Label.NOTE: "n",
    Label.NUMBER: "h",
}
