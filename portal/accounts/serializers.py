from typing import Any

from django.contrib.auth import password_validation
from django.core.exceptions import ValidationError
from rest_framework import serializers

from portal.accounts.models import Token, User
from portal.accounts.resets import user_of_code


class UserSerializer(serializers.ModelSerializer[User]):
    name = serializers.CharField(source="get_full_name")
    is_administrator = serializers.BooleanField(source="is_superuser")

    class Meta:
        model = User
        fields = ["username", "name", "is_administrator"]


class BaseMapSerializer(serializers.Serializer[Any]):
    url = serializers.CharField()
    credit = serializers.CharField()


class SessionSerializer(serializers.Serializer[Any]):
    user = UserSerializer(allow_null=True)
    needs_administrator = serializers.BooleanField()
    has_users = serializers.BooleanField()
    has_mail = serializers.BooleanField()
    deleted_days = serializers.IntegerField(help_text="For how long deleting can be undone.")
    base_map = BaseMapSerializer(allow_null=True)
    max_upload_bytes = serializers.IntegerField()


class SignInSerializer(serializers.Serializer[Any]):
    username = serializers.CharField(max_length=150)
    password = serializers.CharField(max_length=1000, trim_whitespace=False)


class NewNameField(serializers.CharField):
    """Checked as it will be stored."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=150, validators=[User.username_validator], **options)

    def to_internal_value(self, data: Any) -> str:
        return User.normalize_username(super().to_internal_value(data))


class SetupSerializer(SignInSerializer):
    code = serializers.CharField(max_length=100)
    username = NewNameField()

    def validate(self, attrs: dict[str, str]) -> dict[str, str]:
        check_strength(attrs["password"], User(username=attrs["username"]))
        return attrs


class PasswordSerializer(serializers.Serializer[Any]):
    old_password = serializers.CharField(max_length=1000, trim_whitespace=False)
    password = serializers.CharField(max_length=1000, trim_whitespace=False)

    def validate(self, attrs: dict[str, str]) -> dict[str, str]:
        check_strength(attrs["password"], self.context["request"].user)
        return attrs


class NamedUserSerializer(serializers.Serializer[Any]):
    username = serializers.CharField(max_length=254)


class LinkSerializer(serializers.Serializer[Any]):
    link = serializers.CharField()


class ResetSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(max_length=200, help_text="What follows the # in the link.")
    password = serializers.CharField(max_length=1000, trim_whitespace=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        check_strength(attrs["password"], user := user_of_code(attrs["code"]))
        return {"user": user, "password": attrs["password"]}


class TokenSerializer(serializers.ModelSerializer[Token]):
    class Meta:
        model = Token
        fields = ["id", "name", "created_at", "last_used_at"]


class NewTokenSerializer(serializers.Serializer[Any]):
    token = TokenSerializer()
    secret = serializers.CharField(help_text="Shown this once.")


def check_strength(password: str, user: User) -> None:
    try:
        password_validation.validate_password(password, user)
    except ValidationError as error:
        raise serializers.ValidationError({"password": error.messages}) from None
