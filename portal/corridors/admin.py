from django.contrib import admin

from portal.corridors.models import Corridor
from portal.projects.admin_base import RecordedAdmin


@admin.register(Corridor)
class CorridorAdmin(RecordedAdmin):
    list_display = ["name", "project", "shape", "deleted_at"]
    editable = ("deleted_at",)
