from typing import Any

from django.contrib import admin

from portal.accounts.models import User
from portal.boreholes import services
from portal.boreholes.models import Borehole
from portal.projects.admin_base import RecordedAdmin


@admin.register(Borehole)
class BoreholeAdmin(RecordedAdmin):
    list_display = ["name", "project", "ground_level", "deleted_at"]
    list_filter = ["project"]
    search_fields = ["name"]
    editable = ("deleted_at",)

    def update(self, row: Any, actor: User, values: dict[str, Any]) -> None:
        services.change(row, actor, values)
