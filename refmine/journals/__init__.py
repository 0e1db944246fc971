"""Which journal of a catalogue a publication appeared in, and on what evidence.

What moves a name's score:

- A plural or one slip of typing lowers it a little, in a name of several words.
- Words in another order are too unlike to link, and so is a translation such as `(Ed. española)`.
- `Revista` added or dropped hardly counts, but `Revista de Letras` is not `Letras`.
- A subtitle on one side only lowers it, more so if the rest is short or several journals share it.
- An abbreviation scores higher with more words, and with Spanish or Portuguese spellings.
- A place that agrees raises it, and brackets that disagree forbid the link.
- Signs of a namesake that the catalogue lacks make it a doubt, or forbid it: see namesakes.py.

Of namesakes, the likeliest is the one whose ISSNs come from the same blocks, which are allotted by
country, as the sure links among the same 2,000 rows. Only that choice depends on other rows. An
ISSN that the catalogue lacks forbids a link, though a name that fits sends the case to a person.
"""

from refmine.journals.catalogues import read_catalogue
from refmine.journals.enrichment import enrich
from refmine.journals.index import Index
from refmine.journals.linker import Linker
from refmine.journals.model import Journal, Link, Publication

__all__ = ["Index", "Journal", "Link", "Linker", "Publication", "enrich", "read_catalogue"]
