"""What LaTeX's commands, and those of the usual bibliography styles, put on the page.

Any other command prints its symbol, if pylatexenc knows one, and its arguments stay as text.
"""

from enum import StrEnum


class Mark(StrEnum):
    """Control characters that carry the structure through the expansion."""

    BREAK = "\x01"
    HEADING = "\x02"
    ITEM = "\x03"
    ENTRY = "\x04"
    #: Of an environment, and so of the last entry in it.
    END = "\x05"
    NOTE = "\x06"
    NOTE_END = "\x07"
    DOCUMENT = "\x0e"
    DOCUMENT_END = "\x0f"


def _all(names: str, arguments: str, printed: str) -> dict[str, tuple[str, str]]:
    return dict.fromkeys(names.split(), (arguments, printed))


#: A command's arguments, `[` for an optional one and `{` for a required one, and what it prints.
COMMANDS: dict[str, tuple[str, str]] = {
    **_all(
        "part chapter section subsection subsubsection paragraph",
        "[{",
        f"{Mark.HEADING}#2{Mark.BREAK}",
    ),
    **_all("footnote endnote footnotetext thanks", "[{", f"{Mark.NOTE}#2{Mark.NOTE_END}"),
    **_all("par newpage clearpage cleardoublepage medskip bigskip smallskip", "", Mark.BREAK),
    **_all("newblock quad qquad space enspace thinspace hfill , ; :", "", " "),
    **_all("- / @ ! ( ) [ ] relax protect unskip today maketitle leavevmode", "", ""),
    **_all("cite citep citet citeonline parencite textcite autocite nocite", "[[{", ""),
    **_all(
        "label ref pageref eqref index vspace hspace includegraphics usepackage documentclass input"
        " include bibliography bibliographystyle addbibresource pagestyle thispagestyle color"
        " selectlanguage markright hyphenation urlstyle pagenumbering noopsort sortas",
        "[{",
        "",
    ),
    **_all("setlength addtolength setcounter addtocounter markboth fontsize", "{{", ""),
    **_all("addcontentsline", "{{{", ""),
    **_all("newenvironment renewenvironment", "{[[{{", ""),
    **_all("let", "{{", ""),
    **_all("href hypertarget hyperlink foreignlanguage BIBforeignlanguage textcolor", "{{", "#2"),
    **_all("texorpdfstring", "{{", "#1"),
    **_all("enquote mkbibquote", "{", "“#1”"),
    **_all("bysame", "", "———"),
    "rule": ("[{{", "———"),
    "\\": ("[", "\n"),
    "newline": ("", "\n"),
    "item": ("[", f"{Mark.ITEM}#1 "),
    "bibitem": ("[{", Mark.ENTRY),
    "doi": ("{", "doi: #1"),
    "etalchar": ("{", "#1"),
    # abnTeX
    "abntrefinfo": ("{{{", ""),
    "abntbstabout": ("{", ""),
    # The harvard package
    "harvarditem": ("[{{{", Mark.ENTRY),
    "harvardand": ("", r"\&"),
    "harvardyearleft": ("", "("),
    "harvardyearright": ("", ")"),
    # REVTeX, Elsevier and the ACM
    **_all("bibinfo bibfield href@noop Eprint", "{{", "#2"),
    "BibitemShut": ("{", "."),
    "urldef": ("{", ""),
    **_all("BibitemOpen tempurl DOIprefix EndOfBibitem", "", ""),
    **_all("urlprefix URLprefix", "", " "),
    "mciteSetBstMidEndSepPunct": ("{{{", "."),
    # apacite
    "APACinsertmetastar": ("{", ""),
    "APACrefYearMonthDay": ("{{{", "(#1)"),
    "APACrefYear": ("{", "(#1)"),
    **_all("APACrefatitle APACrefbtitle", "{{", "#2"),
    "APACjournalVolNumPages": ("{{{{", r"#1\ifgiven{#2}{, #2}\ifgiven{#3}{(#3)}\ifgiven{#4}{, #4}"),
    "APACaddressPublisher": ("{{", r"\ifgiven{#1}{#1: }#2"),
    **_all("APACaddressInstitution APACaddressSchool", "{{", r"\ifgiven{#1}{#1: }#2"),
    "APACtypeAddressSchool": ("{{{", r"(#1). #3\ifgiven{#2}{, #2}"),
    **_all("BBA", "", r"\&"),
    **_all("BCBL BCBT", "", ","),
    "BPBI": ("", ". "),
    "BHBI": ("", ".-"),
    "BOthers": ("{", "et al."),
    "BOthersPeriod": ("{", "et al."),
    "BIn": ("", "In"),
    "BED": ("", "Ed."),
    "BEDS": ("", "Eds."),
    "BPG": ("", "p."),
    "BPGS": ("", "pp."),
    "BVOL": ("", "Vol."),
    "BEd": ("", "ed."),
    "BCnt": ("{", ""),
    "BCntIP": ("{", ""),
}

#: An environment's own arguments.
ENVIRONMENTS = {
    **dict.fromkeys(("thebibliography", "mcitethebibliography", "multicols", "spacing"), "{"),
    **dict.fromkeys(("tabular", "longtable", "minipage", "otherlanguage"), "[{"),
    **dict.fromkeys(("itemize", "enumerate", "description", "APACrefURL"), "["),
    **dict.fromkeys(("CSLReferences", "hangparas", "list"), "{{"),
}
#: Those that hold a list's entries. Any other may stand inside an entry.
LISTS = ("thebibliography", "mcitethebibliography", "CSLReferences")
#: Those that hold no prose.
NOT_TEXT = (
    "figure|tikzpicture|equation|align|eqnarray|displaymath|verbatim|lstlisting|minted|comment"
    "|filecontents"
)
