from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.db.models import QuerySet
from django.middleware.csrf import get_token
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, viewsets
from rest_framework.authentication import SessionAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied, ValidationError
from rest_framework.permissions import AllowAny, IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from portal.accounts import resets, serializers, services
from portal.accounts.authentication import signed_in
from portal.accounts.models import Token, User
from portal.api.input import body_of, site_of


class SessionView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(responses=serializers.SessionSerializer)
    def get(self, request: Request) -> Response:
        """Who is signed in. Also sets the CSRF cookie that changes by session need."""
        return _session(request)

    @extend_schema(request=serializers.SignInSerializer, responses=serializers.SessionSerializer)
    def post(self, request: Request) -> Response:
        """Sign in."""
        # DRF checks only those who are signed in, so another site could sign a visitor in.
        SessionAuthentication().enforce_csrf(request)
        user = auth.authenticate(request._request, **body_of(request, serializers.SignInSerializer))
        if user is None:
            raise AuthenticationFailed("The user name or the password is wrong.")
        auth.login(request._request, user)
        return _session(request)

    @extend_schema(responses={HTTPStatus.NO_CONTENT: None})
    def delete(self, request: Request) -> Response:
        """Sign out."""
        auth.logout(request._request)
        return Response(status=HTTPStatus.NO_CONTENT)


class SetupView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(request=serializers.SetupSerializer, responses=serializers.SessionSerializer)
    def post(self, request: Request) -> Response:
        """Create the first administrator, with the code that `lithospan serve` prints."""
        user = services.create_first_administrator(**body_of(request, serializers.SetupSerializer))
        return signed_in_as(request, user)


class PasswordView(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(request=serializers.PasswordSerializer, responses={HTTPStatus.NO_CONTENT: None})
    def post(self, request: Request) -> Response:
        """Change your password, which ends your other sessions."""
        user, given = signed_in(request), body_of(request, serializers.PasswordSerializer)
        # Through the backends, so that wrong guesses count towards the lock-out.
        old = {"username": user.username, "password": given["old_password"]}
        if auth.authenticate(request._request, **old) is None:
            raise ValidationError({"old_password": "This is not your password."})
        services.set_password(user, given["password"])
        auth.update_session_auth_hash(request._request, user)
        return Response(status=HTTPStatus.NO_CONTENT)


class ForgottenView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(request=serializers.NamedUserSerializer, responses={HTTPStatus.NO_CONTENT: None})
    def post(self, request: Request) -> Response:
        """Have a link mailed, by user name or address. The answer is the same for anybody."""
        resets.mail_link(
            body_of(request, serializers.NamedUserSerializer)["username"], site_of(request)
        )
        return Response(status=HTTPStatus.NO_CONTENT)


class ResetLinkView(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(request=serializers.NamedUserSerializer, responses=serializers.LinkSerializer)
    def post(self, request: Request) -> Response:
        """For administrators: a link to hand to a user who has forgotten their password."""
        if not signed_in(request).is_superuser:
            raise PermissionDenied("Only an administrator can make such a link.")
        user = resets.user_named(body_of(request, serializers.NamedUserSerializer)["username"])
        return Response({"link": site_of(request) + resets.reset_path(user)})


class ResetView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(request=serializers.ResetSerializer, responses=serializers.SessionSerializer)
    def post(self, request: Request) -> Response:
        """Choose a new password with the code of such a link, and sign in."""
        SessionAuthentication().enforce_csrf(request)
        services.set_password(**(given := body_of(request, serializers.ResetSerializer)))
        return signed_in_as(request, given["user"])


class TokenViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[Token]):
    """Your API tokens. Send one as `Authorization: Bearer SECRET`."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.TokenSerializer
    queryset = Token.objects.none()
    lookup_value_converter = "uuid"

    def get_queryset(self) -> QuerySet[Token]:
        return signed_in(self.request).tokens.all()

    @extend_schema(responses={HTTPStatus.CREATED: serializers.NewTokenSerializer})
    def create(self, request: Request) -> Response:
        name = body_of(request, serializers.TokenSerializer)["name"]
        token, secret = services.create_token(signed_in(request), name)
        created = serializers.NewTokenSerializer({"token": token, "secret": secret})
        return Response(created.data, HTTPStatus.CREATED)

    def perform_destroy(self, instance: Any) -> None:
        services.revoke_token(instance)


def signed_in_as(request: Request, user: User) -> Response:
    auth.login(request._request, user, "django.contrib.auth.backends.ModelBackend")
    return _session(request)


def _session(request: Request) -> Response:
    get_token(request._request)
    user = request._request.user
    session = {
        "user": user if user.is_authenticated else None,
        "needs_administrator": services.needs_administrator(),
        "has_users": User.objects.exists(),
        "has_mail": settings.MAIL_SERVER is not None,
        "deleted_days": settings.DELETED_KEPT.days,
        "base_map": settings.BASE_MAP,
        "max_upload_bytes": settings.MAX_UPLOAD_BYTES,
    }
    return Response(serializers.SessionSerializer(session).data)
