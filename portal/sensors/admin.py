from django.contrib import admin

from portal.projects.admin_base import RecordedAdmin
from portal.sensors.models import Sensor


@admin.register(Sensor)
class SensorAdmin(RecordedAdmin):
    list_display = ["code", "name", "project", "kind", "latest_at", "deleted_at"]
    list_filter = ["kind", "project"]
    search_fields = ["code", "name"]
    editable = ("code", "name", "kind", "unit", "deleted_at")
