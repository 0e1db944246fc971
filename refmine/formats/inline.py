"""The markup that publishers leave in the titles of their records."""

import html
import re

_ANNOTATION = re.compile(r"<(?:mml:)?annotation\b[^<>]*>[^<>]*</(?:mml:)?annotation>")
_MATHS = re.compile(r"<(?:mml:)?math\b.{0,5000}?</(?:mml:)?math>", re.DOTALL)
# Named, so that `x<y and y>z` keeps its words.
_TAG = re.compile(
    r"</?(?:(?:mml|jats|xhtml):[\w-]+|[abiup]|em|strong|italic|bold|scp?|su[bp]|inf|tt|ovl|font|span"
    r"|title|br|inline-formula|formula|tex(?:-math)?|alternatives|math|semantics|m[inos]|mrow|mtext"
    r"|msu[bp]|msubsup|mfrac|msqrt|mover|munder|mstyle|mspace)(?:\s+[\w:-]+=[^<>]{0,400})?\s*/?>",
    re.IGNORECASE,
)
_INDENTED_INDEX = re.compile(r"\s*\n\s*(?=<su[bp]>)")
_ENTITY = re.compile(r"&#?\w{2,8};")


def plain_text(text: str) -> str:
    """`CO<sub>2</sub>` as `CO2`, and MathML as its symbols. Tags may have been escaped twice."""
    if "&" in text:
        for _ in range(2):
            text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    if "<" in text:
        text = _MATHS.sub(lambda maths: re.sub(r">\s+<", "><", maths[0]), text)
        text = _TAG.sub("", _ANNOTATION.sub("", _INDENTED_INDEX.sub("", text)))
    return " ".join(text.split())
