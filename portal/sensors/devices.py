"""The keys that loggers send readings with."""

import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from portal.accounts.authentication import BearerScheme, bearer_of
from portal.accounts.models import User
from portal.accounts.services import digest_of
from portal.projects import changes
from portal.projects.access import ByRole
from portal.projects.models import Project
from portal.sensors.models import Device

_PREFIX = "lsd_"


def create_device(project: Project, actor: User, **values: Any) -> tuple[Device, str]:
    """Return a new device and its key, which cannot be had again."""
    key = _PREFIX + secrets.token_urlsafe(32)
    changes.create(device := Device(project=project, digest=digest_of(key), **values), actor)
    return device, key


@transaction.atomic
def change_device(device: Device, actor: User, values: Mapping[str, Any]) -> None:
    """Its files are looked at again, as the change may be the answer that they wait for."""
    changes.update(device, actor, values)
    device.files.update(version="")


def folder_of(device: Device) -> Path:
    return Path(settings.INBOX, str(device.id))


def device_of(headers: Mapping[str, str]) -> Device | None:
    return device_with(bearer_of(headers.get("authorization", "")) or "")


def device_with(key: str) -> Device | None:
    devices = Device.objects.filter(project__deleted_at=None).select_related("project")
    is_key = key.startswith(_PREFIX) and key.isascii()
    return devices.filter(digest=digest_of(key)).first() if is_key else None


class DeviceAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[AnonymousUser, Device] | None:
        if device := device_of(request.headers):
            return AnonymousUser(), device
        if (bearer_of(request.headers.get("authorization", "")) or "").startswith(_PREFIX):
            raise AuthenticationFailed("The device's key is unknown or revoked. Ask for a new one.")
        return None

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class DeviceScheme(BearerScheme):
    target_class = DeviceAuthentication  # type: ignore[assignment]
    name = "device"


class ByRoleOrDevice(ByRole):
    message = "This device's key is for another project."

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Device):
            return super().has_permission(request, view)
        view.project = request.auth.project
        return bool(view.project.id == view.kwargs["project_id"])
