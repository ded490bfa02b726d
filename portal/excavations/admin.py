from django.contrib import admin

from portal.excavations.models import Excavation
from portal.projects.admin_base import RecordedAdmin


@admin.register(Excavation)
class ExcavationAdmin(RecordedAdmin):
    list_display = ["name", "project", "deleted_at"]
