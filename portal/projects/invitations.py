"""Inviting people to a project, with or without an account, and with or without e-mail."""

import secrets
from datetime import timedelta
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.authentication import SessionAuthentication
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from geomodel.core.errors import LithospanError
from portal.accounts.api import signed_in_as
from portal.accounts.models import User
from portal.accounts.resets import DeadLink
from portal.accounts.serializers import NewNameField, check_strength
from portal.accounts.services import create_invited_user, digest_of
from portal.api.input import body_of, site_of
from portal.mail import send_mail
from portal.projects import changes, services
from portal.projects.access import Action, visible_projects
from portal.projects.models import Invitation, Role
from portal.projects.views import InProject

_VALID_FOR = timedelta(days=7)


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    class Meta:
        model = Invitation
        fields = ["id", "role", "email", "expires_at"]
        read_only_fields = ["expires_at"]


class NewInvitationSerializer(serializers.Serializer[Any]):
    invitation = InvitationSerializer()
    link = serializers.CharField(help_text="Shown this once.")
    is_mailed = serializers.BooleanField()


class JoiningSerializer(serializers.Serializer[Any]):
    """Somebody who is signed in gives only the code."""

    code = serializers.CharField(max_length=200, help_text="What follows the # in the link.")
    username = NewNameField(required=False)
    password = serializers.CharField(max_length=1000, required=False, trim_whitespace=False)

    def validate(self, attrs: dict[str, str]) -> dict[str, str]:
        if not self.context["request"].user.is_authenticated:
            if not attrs.keys() >= {"username", "password"}:
                raise serializers.ValidationError("Sign in, or choose a user name and a password.")
            check_strength(attrs["password"], User(username=attrs["username"]))
        return attrs


class JoinedSerializer(serializers.Serializer[Any]):
    project = serializers.UUIDField()


class InvitationViewSet(InProject[Invitation], mixins.ListModelMixin, mixins.DestroyModelMixin):
    """Links that are still open. Each works once, for seven days. Deleting one withdraws it."""

    needs = dict.fromkeys(["list", "create", "destroy"], Action.MANAGE)
    serializer_class = InvitationSerializer
    queryset = Invitation.objects.all()

    def get_queryset(self) -> QuerySet[Invitation]:
        return super().get_queryset().filter(expires_at__gt=timezone.now())

    @extend_schema(responses={HTTPStatus.CREATED: NewInvitationSerializer})
    def create(self, request: Request, **address: Any) -> Response:
        code, given = secrets.token_urlsafe(24), body_of(request, InvitationSerializer)
        given |= {"digest": digest_of(code), "expires_at": timezone.now() + _VALID_FOR}
        row = Invitation(project=self.project, created_by=self.actor, **given)
        changes.create(row, self.actor)
        link = f"{site_of(request)}/join#{code}"
        made = {"invitation": row, "link": link, "is_mailed": _is_mailed(row, link)}
        return Response(NewInvitationSerializer(made).data, HTTPStatus.CREATED)


class JoinView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(request=JoiningSerializer, responses=JoinedSerializer)
    def post(self, request: Request) -> Response:
        """Accept an invitation. Somebody who is not signed in gets an account, and is signed in."""
        known = request.user if isinstance(request.user, User) else None
        if known is None:
            SessionAuthentication().enforce_csrf(request)
        given = body_of(request, JoiningSerializer)
        with transaction.atomic():
            row = _open_invitation(given["code"])
            user = known or create_invited_user(given["username"], given["password"], row.email)
            services.add_member(row.project, user, user, row.role)
            changes.remove(row, user)
        if known is None:
            signed_in_as(request, user)
        return Response({"project": row.project_id})


def _open_invitation(code: str) -> Invitation:
    """It is worth no more than its maker's right to invite."""
    rows = Invitation.objects.select_for_update().filter(expires_at__gt=timezone.now())
    row = rows.filter(digest=digest_of(code)).first()
    project = row and visible_projects(row.created_by).filter(pk=row.project_id).first()
    if row is None or getattr(project, "role", None) != Role.OWNER:
        raise DeadLink
    return row


def _is_mailed(row: Invitation, link: str) -> bool:
    if not (row.email and settings.MAIL_SERVER):
        return False
    words = f"{row.created_by} invites you to '{row.project}' in Lithospan, as {row.role}."
    try:
        send_mail(row.email, f"An invitation to {row.project}", f"{words}\n\n{link}\n")
    except (LithospanError, OSError):
        return False
    return True
