from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from geomodel.core.crs import crs_code
from portal.accounts.models import User
from portal.projects import services
from portal.projects.admin_base import RecordedAdmin
from portal.projects.models import Event, Membership, Project


@admin.register(Project)
class ProjectAdmin(RecordedAdmin):
    list_display = ["name", "crs", "created_at", "deleted_at"]
    search_fields = ["name"]
    editable = ("name", "description", "crs", "vertical_datum", "time_zone", "deleted_at")

    def update(self, row: Any, actor: User, values: dict[str, Any]) -> None:
        super().update(row, actor, values | {"crs": values["crs"] and crs_code(values["crs"])})


@admin.register(Membership)
class MembershipAdmin(RecordedAdmin):
    list_display = ["user", "project", "role"]
    list_filter = ["role", "project"]
    editable = ("role",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return admin.ModelAdmin.has_add_permission(self, request)

    def update(self, row: Any, actor: User, values: dict[str, Any]) -> None:
        services.change_role(row, actor, values["role"])


@admin.register(Event)
class EventAdmin(RecordedAdmin):
    list_display = ["at", "project", "actor_name", "verb", "subject", "title"]
    list_filter = ["subject", "project"]
    search_fields = ["actor_name", "title"]
    ordering = ["-at"]
