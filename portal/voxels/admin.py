from django.contrib import admin

from portal.projects.admin_base import RecordedAdmin
from portal.voxels.models import Region


@admin.register(Region)
class RegionAdmin(RecordedAdmin):
    list_display = ["name", "project", "kind", "deleted_at"]
    editable = ("deleted_at",)
