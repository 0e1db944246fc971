from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base.summaries import summaries
from annotation.base.validation import validated
from annotation.core.projects import services
from annotation.core.projects.access import get_access, not_found, visible_projects
from annotation.core.projects.api_base import ProjectView
from annotation.core.projects.models import Invitation, Membership, Project, Role
from annotation.features.deletion import services as deletion
from annotation.workspace.projects import serializers


@summaries(get="List your projects", post="Create a project")
class Projects(generics.ListCreateAPIView):
    """Your projects; a site admin's are all of them. Whoever creates one is its manager."""

    serializer_class = serializers.ProjectSerializer
    queryset = Project.objects.none()

    def get_queryset(self) -> QuerySet[Project]:
        return visible_projects(cast(User, self.request.user))

    def perform_create(self, serializer: Any) -> None:
        user = cast(User, self.request.user)
        project = services.create_project(user, **serializer.validated_data)
        serializer.instance = get_access(user, project.pk).project


@summaries(get="Read a project", patch="Change a project", delete="Delete a project")
class ProjectDetail(ProjectView):
    """Members read a project; managers change or delete it."""

    serializer_class = serializers.ProjectDetailSerializer

    def get(self, request: Request, project_id: int) -> Response:
        return Response(self.get_serializer(self.access.project).data)

    def patch(self, request: Request, project_id: int) -> Response:
        services.update_project(self.access.project, **self.valid_data())
        return self.get(request, project_id)

    def delete(self, request: Request, project_id: int) -> Response:
        deletion.delete_project(self.access)
        return Response(status=204)


@summaries(get="List the team", post="Add a user to the team")
class Members(ProjectView):
    """Members see the team; managers add users to it."""

    serializer_class = serializers.NewMemberSerializer
    queryset = Membership.objects.none()

    @extend_schema(responses=serializers.MemberSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        members = self.access.project.memberships.select_related("user")
        return self.paged(members, serializers.MemberSerializer)

    @extend_schema(responses={201: serializers.MemberSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        membership = services.add_member(self.access.project, **self.valid_data())
        return Response(serializers.MemberSerializer(membership).data, 201)


@summaries(patch="Change a member's role", delete="Remove a member")
class Member(ProjectView):
    """Managers change a member's role, or remove them. Their work is kept."""

    serializer_class = serializers.MemberSerializer

    def patch(self, request: Request, project_id: int, member_id: int) -> Response:
        membership = services.get_membership(self.access.project, member_id)
        services.change_role(membership, self.valid_data().get("role", membership.role))
        return Response(self.get_serializer(membership).data)

    def delete(self, request: Request, project_id: int, member_id: int) -> Response:
        services.remove_member(services.get_membership(self.access.project, member_id))
        return Response(status=204)


@summaries(get="List the open invitation links", post="Make an invitation link")
class Invitations(ProjectView):
    """For managers: the links that still work, and new ones."""

    serializer_class = serializers.NewInvitationSerializer
    queryset = Invitation.objects.none()
    read_role = Role.MANAGER

    @extend_schema(responses=serializers.InvitationSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        invitations = services.open_invitations().filter(project=self.access.project)
        return self.paged(invitations, serializers.InvitationSerializer)

    @extend_schema(responses={201: serializers.InvitationLinkSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        invitation, url = services.invite(request, self.access, **self.valid_data())
        return Response({**serializers.InvitationSerializer(invitation).data, "url": url}, 201)


class InvitationDetail(ProjectView):
    serializer_class = serializers.InvitationSerializer

    def delete(self, request: Request, project_id: int, invitation_id: int) -> Response:
        """Revoke a link."""
        services.revoke_invitation(self.access.project, invitation_id)
        return Response(status=204)


class Join(generics.GenericAPIView):
    serializer_class = serializers.JoinSerializer

    @extend_schema(responses=serializers.ProjectSerializer, tags=["projects"])
    def post(self, request: Request) -> Response:
        """Accept an invitation."""
        body = validated(self.get_serializer(data=request.data))
        invitation = services.find_invitation(body["secret"])
        if invitation is None:
            raise not_found()
        user = cast(User, request.user)
        access = get_access(user, services.join(invitation, user).pk)
        return Response(serializers.ProjectSerializer(access.project).data)
