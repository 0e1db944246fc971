from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from annotation.core.projects.models import Invitation, Membership, Project, Role
from annotation.core.projects.people import name_of
from annotation.core.projects.services import MAX_INVITATION_USES
from annotation.core.references import choices


class ProjectSerializer(serializers.ModelSerializer):
    role = serializers.ChoiceField(Role.choices, read_only=True, help_text="Yours in it.")

    class Meta:
        model = Project
        fields = [
            "id",
            "name",
            "guidelines",
            "queue_order",
            "double_share",
            "needs_review",
            "role",
            "created_at",
        ]


class LanguageSerializer(serializers.Serializer):
    code = serializers.CharField()
    name = serializers.CharField()


class ProjectDetailSerializer(ProjectSerializer):
    languages = serializers.SerializerMethodField(help_text="To suggest; others are allowed.")
    styles = serializers.SerializerMethodField(help_text="To suggest; others are allowed.")

    class Meta(ProjectSerializer.Meta):
        fields = [*ProjectSerializer.Meta.fields, "languages", "styles"]

    @extend_schema_field(LanguageSerializer(many=True))
    def get_languages(self, project: Project) -> list[dict[str, Any]]:
        return [language._asdict() for language in choices.languages_for(project)]

    def get_styles(self, project: Project) -> list[str]:
        return choices.styles_for(project)


class MemberSerializer(serializers.ModelSerializer):
    user_id = serializers.IntegerField(read_only=True)
    username = serializers.CharField(source="user.username", read_only=True)
    name = serializers.SerializerMethodField()

    class Meta:
        model = Membership
        fields = ["id", "user_id", "username", "name", "role", "created_at"]

    def get_name(self, membership: Membership) -> str:
        return name_of(membership.user)


class NewMemberSerializer(serializers.Serializer):
    username = serializers.CharField(max_length=150)
    role = serializers.ChoiceField(Role.choices, default=Role.ANNOTATOR.value)


class NewInvitationSerializer(serializers.Serializer):
    role = serializers.ChoiceField(Role.choices, default=Role.ANNOTATOR.value)
    uses = serializers.IntegerField(min_value=1, max_value=MAX_INVITATION_USES, default=1)


class InvitationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Invitation
        fields = ["id", "role", "uses_left", "created_at", "expires_at"]


class InvitationLinkSerializer(InvitationSerializer):
    url = serializers.URLField(read_only=True, help_text="It cannot be had again.")

    class Meta(InvitationSerializer.Meta):
        fields = [*InvitationSerializer.Meta.fields, "url"]


class JoinSerializer(serializers.Serializer):
    secret = serializers.CharField(max_length=100, help_text="The last part of the link.")
