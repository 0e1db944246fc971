"""Many references: the list, and actions on a selection."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.validation import validated
from annotation.core.projects.api_base import ProjectView
from annotation.core.projects.job_serializers import JobSerializer
from annotation.core.projects.models import Role
from annotation.core.references import bulk
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.selectors import Filters, find_page
from annotation.workspace.references import payloads
from annotation.workspace.references.api import replies, requests


@extend_schema(tags=["references"])
class ListView(ProjectView):
    pass


class References(ListView):
    @extend_schema(
        operation_id="projects_references_list",
        parameters=[requests.ListQuerySerializer],
        responses=replies.ReferencePageSerializer,
    )
    def get(self, request: Request, project_id: int) -> Response:
        """The references in document order. Follow `next`: there is no count or page number."""
        given = validated(requests.ListQuerySerializer(data=request.query_params))
        paging = {name: given.pop(name, None) for name in ("after", "before")}
        size = given.pop("page_size")
        page = find_page(self.access.project, Filters(**given), size=size, **paging)
        return Response(
            {
                "next": self._link("after", page.after),
                "previous": self._link("before", page.before),
                "results": [
                    payloads.listed(opened) for opened in OpenEntry.of(self.access, page.entries)
                ],
            }
        )

    def _link(self, name: str, place: int | None) -> str | None:
        query = self.request.query_params.copy()
        for cursor in ("after", "before"):
            query.pop(cursor, None)
        query[name] = str(place)
        return self.request.build_absolute_uri(f"?{query.urlencode()}") if place else None


def _outcome(ids: list[int], changed: int) -> Response:
    return Response({"changed": changed, "left_alone": len(set(ids)) - changed})


@extend_schema(responses=replies.OutcomeSerializer)
class Accept(ListView):
    serializer_class = requests.SelectionSerializer
    write_role = Role.ANNOTATOR

    def post(self, request: Request, project_id: int) -> Response:
        """Accept these references as they are. A reviewer's acceptance approves them."""
        ids = self.valid_data()["ids"]
        return _outcome(ids, bulk.accept(self.access, ids))


@extend_schema(responses=replies.OutcomeSerializer)
class Assign(ListView):
    serializer_class = requests.AssignSerializer
    write_role = Role.REVIEWER

    def post(self, request: Request, project_id: int) -> Response:
        """Reserve these references for a member, or with null for nobody. For reviewers."""
        data = self.valid_data()
        return _outcome(data["ids"], bulk.assign(self.access, data["ids"], data["user"]))


@extend_schema(responses=replies.OutcomeSerializer)
class Delete(ListView):
    serializer_class = requests.SelectionSerializer

    def post(self, request: Request, project_id: int) -> Response:
        """Delete these references with their history. For managers."""
        ids = self.valid_data()["ids"]
        return _outcome(ids, bulk.delete(self.access, ids))


@extend_schema(responses={202: JobSerializer})
class AcceptConfident(ListView):
    serializer_class = requests.ThresholdSerializer

    def post(self, request: Request, project_id: int) -> Response:
        """Have the machine accept the untouched references of this confidence or more."""
        job = bulk.accept_confident(self.access, self.valid_data()["confidence"])
        return Response(JobSerializer(job).data, 202)


@extend_schema(request=None, responses={202: JobSerializer})
class SegmentAgain(ListView):
    def post(self, request: Request, project_id: int) -> Response:
        """Label the untouched references again with the project's present model."""
        return Response(JobSerializer(bulk.segment_again(self.access)).data, 202)
