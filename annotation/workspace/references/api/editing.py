"""One reference: read it, save it, reshape it, and talk about it."""

from collections.abc import Collection
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.jobs.attempts import storable
from annotation.base.validation import validated_quickly
from annotation.core.projects.access import not_found
from annotation.core.projects.api_base import EditorView
from annotation.core.projects.models import Role
from annotation.core.references import bulk, queue, reshaping, saving, totals
from annotation.core.references.changes import Change, ChangeRequest, ConflictError
from annotation.core.references.models import Action, Comment, Mode, Revision
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.selectors import selected
from annotation.core.references.work import Work
from annotation.workspace.references import payloads
from annotation.workspace.references.api import replies, requests
from annotation.workspace.references.api.corrections import unknown_in
from annotation.workspace.references.api.turns import InTurn


@extend_schema(tags=["references"])
class ReferenceView(EditorView):
    def open_entry(self, mode: Mode | None = None) -> OpenEntry:
        return OpenEntry.get(self.access, self.kwargs["reference_id"], mode=mode)

    def payload(self, opened: OpenEntry, *, readings: bool = True) -> payloads.Payload:
        for payload in payloads.full(self.access, [opened], readings=readings):
            return payload
        raise not_found()


class ChangeView(ReferenceView):
    #: The keys of the request that its serializer took.
    known: Collection[str] = ()

    def change_request(self, data: dict[str, Any]) -> ChangeRequest:
        self.known = data.keys()
        pk = self.kwargs["reference_id"]
        return ChangeRequest(pk, data["version"], data["save_id"], data.get("mode"))

    def reply(self, change: Change, *, readings: bool = True, **more: Any) -> Response:
        reference = self.payload(change.opened, readings=readings)
        more |= {"counts": totals.counts(self.access), "ignored": self.ignored()}
        return Response({"reference": reference, "overtaken": change.is_overtaken, **more})

    def ignored(self) -> list[str]:
        sent: Any = self.request.data
        records = [name for name in ("record", "corrections") if name in self.known]
        inner = [f"{name}.{key}" for name in records for key in unknown_in(sent.get(name))]
        names = [name for name in sent if name not in self.known] + inner
        return [storable(name) for name in names]

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, ConflictError):
            return Response({"detail": str(exc), "reference": self.payload(exc.opened)}, 409)
        return super().handle_exception(exc)


def _changes(reply: type = replies.SavedSerializer) -> Any:
    return extend_schema(responses={200: reply, 409: replies.ConflictSerializer})


class Detail(ReferenceView):
    serializer_class = replies.ReferenceSerializer
    write_role = Role.MANAGER

    @extend_schema(parameters=[requests.ViewpointSerializer])
    def get(self, request: Request, **route: int) -> Response:
        """A reference, with all that is needed to correct it. No lease is taken."""
        query = validated_quickly(requests.ViewpointSerializer, request.query_params)
        return Response(self.payload(self.open_entry(query.get("mode"))))

    def delete(self, request: Request, **route: int) -> Response:
        """Delete it with its history. For managers."""
        bulk.delete(self.access, [self.open_entry().entry.pk])
        return Response(status=204)


class Save(ChangeView, InTurn):
    serializer_class = requests.SaveSerializer

    @_changes()
    def post(self, request: Request, **route: int) -> Response:
        """Save a draft, accept or flag. Reviewers also correct, approve, discard and send back."""
        data = self.valid_data()
        change = saving.save(self.access, self.change_request(data), Action(data["action"]), data)
        return self.reply(change, readings=False)


class Text(ChangeView):
    serializer_class = requests.TextSerializer

    @_changes()
    def post(self, request: Request, **route: int) -> Response:
        """Fix the text. Its spans are carried over."""
        data = self.valid_data()
        return self.reply(reshaping.fix_text(self.access, self.change_request(data), data["text"]))


class Split(ChangeView):
    serializer_class = requests.SplitSerializer

    @_changes(replies.HalvesSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Split it in two at an offset. The second half is leased to you."""
        data = self.valid_data()
        change = reshaping.split(self.access, self.change_request(data), data["at"])
        second = OpenEntry.of(
            self.access, list(selected(self.access.project, [change.other_id or 0]))
        )
        return self.reply(change, created=self.payload(second[0]) if second else None)


class Merge(ChangeView):
    serializer_class = requests.MergeSerializer

    @_changes(replies.MergedSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Join the next reference of the document to this one."""
        data = self.valid_data()
        shown = None
        if "next_id" in data:
            shown = reshaping.Previewed(
                data["next_id"], data["next_text"], data.get("next_version")
            )
        change = reshaping.merge(self.access, self.change_request(data), shown)
        return self.reply(change, removed_id=change.other_id)


class Restore(ChangeView):
    serializer_class = requests.RestoreSerializer

    @_changes()
    def post(self, request: Request, **route: int) -> Response:
        """Bring back a revision of its history, as a new revision."""
        data = self.valid_data()
        return self.reply(
            reshaping.restore(self.access, self.change_request(data), data["revision"])
        )


class Preview(ReferenceView):
    serializer_class = requests.PreviewSerializer

    @extend_schema(responses=replies.RecordSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """The record that these spans and corrections would give. Nothing is stored."""
        opened, data = self.open_entry(), self.valid_data()
        work = opened.work.on_text(data.get("new_text", opened.entry.text)).edited(data)
        return Response(payloads.record(opened.entry, work))


class Rebase(ReferenceView):
    serializer_class = requests.RebaseSerializer

    @extend_schema(responses=replies.RebasedSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """After a conflict: the saved version with your changes made to it. Nothing is stored."""
        data = self.valid_data()
        opened = self.open_entry(data.get("mode"))
        base, mine = (
            Work(each["text"], [], {}).edited(each) for each in (data["base"], data["mine"])
        )
        result = mine.rebased(base, opened.work, data.get("new_text"))
        return Response(
            {
                "reference": self.payload(opened),
                "result": payloads.described(result),
                "records": [payloads.record(opened.entry, each) for each in (mine, result)],
            }
        )


class Skip(ReferenceView):
    serializer_class = requests.ModeSerializer

    @extend_schema(responses={204: None})
    def post(self, request: Request, reference_id: int, **route: int) -> Response:
        """Give up your lease, and do not be served this reference again."""
        queue.skip(self.access, reference_id, Mode(self.valid_data()["mode"]))
        return Response(status=204)


class Comments(ReferenceView):
    serializer_class = requests.NewCommentSerializer
    queryset = Comment.objects.none()

    @extend_schema(responses=replies.CommentSerializer(many=True))
    def get(self, request: Request, **route: int) -> Response:
        """Its comments, oldest first."""
        page = self.paginate_queryset(payloads.comments_of(self.open_entry())) or []
        return self.get_paginated_response([payloads.comment(each) for each in page])

    @extend_schema(responses={201: replies.CommentSerializer})
    def post(self, request: Request, reference_id: int, **route: int) -> Response:
        """Comment on it. A request repeated with the same `save_id` adds one comment."""
        comment = saving.add_comment(self.access, reference_id, **self.valid_data())
        return Response(payloads.comment(comment), 201)


class History(ReferenceView):
    queryset = Revision.objects.none()

    @extend_schema(responses=replies.RevisionSerializer(many=True))
    def get(self, request: Request, **route: int) -> Response:
        """Who changed what, newest first."""
        page = self.paginate_queryset(payloads.history_of(self.open_entry())) or []
        return self.get_paginated_response([payloads.revision(each) for each in page])
