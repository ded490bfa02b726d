from django.contrib import admin

from portal.maps.models import BaseMap, Overlay
from portal.projects.admin_base import RecordedAdmin


@admin.register(BaseMap, Overlay)
class MapAdmin(RecordedAdmin):
    list_display = ["name", "project", "deleted_at"]
    editable = ("deleted_at",)
