from datetime import datetime
from typing import Any

from django.contrib.auth import password_validation
from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers

from annotation.base.validation import MAX_ID
from annotation.core.accounts import services
from annotation.core.accounts.attempts import password_attempt
from annotation.core.accounts.forms import LANGUAGE_CHOICES, PERSONAL_FIELDS
from annotation.core.accounts.models import Token


def _valid_username(name: str) -> None:
    User.username_validator(name)


class UserSerializer(serializers.ModelSerializer):
    class Meta:
        model = User
        fields = ["id", "username", *PERSONAL_FIELDS, "is_superuser", "is_active", "last_login"]
        read_only_fields = ["last_login"]
        # Hidden in a function: as a pattern in the schema, it would be read as ASCII only.
        extra_kwargs = {"username": {"validators": [_valid_username]}}

    def to_internal_value(self, data: Any) -> Any:
        # Before the check for uniqueness, since signing in normalises the name too.
        if isinstance(data, dict) and isinstance(data.get("username"), str):
            data = {**data, "username": User.normalize_username(data["username"])}
        return super().to_internal_value(data)

    def create(self, validated_data: dict[str, Any]) -> User:
        return services.create_user(**validated_data)

    def update(self, instance: User, validated_data: dict[str, Any]) -> User:
        return services.update_user(instance, **validated_data)


class _LanguageField(serializers.ChoiceField):
    def get_attribute(self, instance: User) -> str:
        return services.language_of(instance)


class MeSerializer(serializers.ModelSerializer):
    language = _LanguageField(LANGUAGE_CHOICES, required=False)

    class Meta:
        model = User
        fields = ["id", "username", *PERSONAL_FIELDS, "is_superuser", "language"]
        read_only_fields = ["username", "is_superuser"]

    def update(self, instance: User, validated_data: dict[str, Any]) -> User:
        if "language" in validated_data:
            services.choose_language(instance, validated_data.pop("language"))
        return services.update_user(instance, **validated_data)


class PasswordChangeSerializer(serializers.Serializer):
    old_password = serializers.CharField(trim_whitespace=False)
    new_password = serializers.CharField(trim_whitespace=False)
    revoke_tokens = serializers.BooleanField(default=False, help_text="Revoke all your tokens.")

    def validate_old_password(self, password: str) -> str:
        request = self.context["request"]
        with password_attempt(request, request.user.username):
            if not request.user.check_password(password):
                raise serializers.ValidationError(_("This is not your current password."))
        return password

    def validate_new_password(self, password: str) -> str:
        password_validation.validate_password(password, self.context["request"].user)
        return password


class PasswordResetSerializer(serializers.Serializer):
    email = serializers.EmailField()


class PasswordLinkSerializer(serializers.Serializer):
    url = serializers.URLField()


class TokenSerializer(serializers.ModelSerializer):
    project_id = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=1,
        max_value=MAX_ID,
        help_text="The only project that it reaches.",
    )

    class Meta:
        model = Token
        fields = [
            *("id", "name", "prefix", "created_at", "last_used_at"),
            *("read_only", "project_id", "expires_at"),
        ]

    def validate_project_id(self, project_id: int | None) -> int | None:
        projects = services.projects_for_tokens(self.context["request"].user)
        if project_id and not projects.filter(pk=project_id).exists():
            raise serializers.ValidationError(_("You have no such project."))
        return project_id

    def validate_expires_at(self, expires_at: datetime | None) -> datetime | None:
        if expires_at and expires_at <= timezone.now():
            raise serializers.ValidationError(_("That time has passed."))
        return expires_at


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, help_text="The secret. It is never shown again.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]
