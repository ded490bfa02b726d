import uuid
from typing import Any, ClassVar, TypeVar

from django.contrib.gis.db import models
from django.core.serializers.json import DjangoJSONEncoder

from portal.accounts.models import User
from portal.projects.validators import validate_crs, validate_time_zone

_Row = TypeVar("_Row", bound=models.Model)


class Role(models.TextChoices):
    VIEWER = "viewer"
    FIELD = "field"
    EDITOR = "editor"
    OWNER = "owner"


class Identified(models.Model):
    """Has an id that cannot be guessed, and that a device can make by itself."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)

    class Meta:
        abstract = True


class Present(models.Manager[_Row]):
    def get_queryset(self) -> models.QuerySet[_Row]:
        return super().get_queryset().filter(deleted_at=None)


class Removable(Identified):
    """Deleting only hides it, so that it can be brought back."""

    deleted_at = models.DateTimeField(null=True, blank=True)

    objects: ClassVar[Present[Any]] = Present()
    with_deleted: ClassVar[models.Manager[Any]] = models.Manager()

    class Meta:
        abstract = True


class Project(Removable):
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    outline = models.PolygonField(null=True, blank=True)
    outline_is_drawn = models.BooleanField(
        default=False, help_text="If not, the outline follows the project's layers."
    )
    crs = models.TextField(
        "CRS",
        blank=True,
        validators=[validate_crs],
        help_text="Projected. If blank, the first boreholes settle it.",
    )
    vertical_datum = models.CharField(
        max_length=100, blank=True, help_text="The name of what levels are measured from."
    )
    time_zone = models.CharField(max_length=64, default="UTC", validators=[validate_time_zone])
    is_sample = models.BooleanField(default=False, help_text="Its data is synthetic.")
    last_event = models.PositiveBigIntegerField(default=0, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    @property
    def project(self) -> "Project":
        """Itself, as for every row that belongs to a project."""
        return self


class Membership(Identified):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        ordering = ["user__username"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_each")]

    def __str__(self) -> str:
        return f"{self.user} as {self.role}"


class Invitation(Identified):
    """A link that makes one person a member. Only a hash of its code is kept."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=20, choices=Role)
    email = models.EmailField(blank=True, help_text="The link is sent there, if mail is set up.")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["expires_at", "id"]

    def __str__(self) -> str:
        return f"Invitation as {self.role}"


def upload_path(upload: "Upload", name: str) -> str:
    # The user's name for the file stays out of the file system.
    return f"{upload.project_id}/uploads/{upload.id}"


class Upload(Identified):
    """A file exactly as it was sent."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=255)
    file = models.FileField(upload_to=upload_path)
    size_bytes = models.PositiveBigIntegerField()
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created_at", "id"]

    def __str__(self) -> str:
        return self.name


class Event(models.Model):
    """One change. A project's events are numbered from 1, without gaps, in commit order."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="events")
    number = models.PositiveBigIntegerField()
    at = models.DateTimeField(auto_now_add=True)
    actor = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    actor_name = models.CharField(max_length=150, help_text="Outlives the account.")
    subject = models.CharField(max_length=50, help_text="The kind of thing, such as 'sensor'.")
    subject_id = models.CharField(max_length=64, blank=True)
    verb = models.CharField(max_length=20)
    title = models.TextField()
    detail = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="event_number")]
        indexes = [models.Index(fields=["project", "at"], name="event_time")]

    def __str__(self) -> str:
        return f"{self.actor_name} {self.verb} {self.subject} {self.title}"
