"""In one query: an entry's neighbours, and which other tables have anything on it.

Few entries have comments, leases or a panel's data, so this saves a query for each of those.
"""

from typing import Any

from django.db.models import BigIntegerField, Exists, F, OuterRef, QuerySet, Subquery, Value

from annotation.base.segmenting import has_rule_segmenters
from annotation.base.sql import Param, cached_query
from annotation.core.projects.extensions import panel_data
from annotation.core.references import places
from annotation.core.references.models import Claim, Comment, Entry, Revision
from annotation.core.references.selectors import with_duplicates


@cached_query
def surroundings_of(ids: Param, user: Param) -> QuerySet[Any]:
    # By place alone, which is one step in an index.
    size = Value(places.PLACES_A_DOCUMENT, BigIntegerField())
    first = OuterRef("document") * size
    earlier = Entry.objects.filter(place__gte=first, place__lt=OuterRef("place"))
    later = Entry.objects.filter(place__gt=OuterRef("place"), place__lt=first + size)
    before, after = earlier.order_by("-place")[:1], later.order_by("place")[:1]
    return with_duplicates(Entry.objects.filter(pk__in=ids).only("pk")).annotate(
        document_name=F("document__name"),
        previous_id=Subquery(before.values("pk")),
        next_id=Subquery(after.values("pk")),
        next_text=Subquery(after.values("text")),
        has_rule_segmenters=has_rule_segmenters(OuterRef("project")),
        has_claims=Exists(Claim.objects.filter(entry=OuterRef("pk")).exclude(user=user)),
        has_comments=Exists(Comment.objects.filter(entry=OuterRef("pk"))),
        has_history=Exists(Revision.objects.filter(entry=OuterRef("pk"))),
        **{f"has_{name}": data.exists for name, data in panel_data().items()},
    )
