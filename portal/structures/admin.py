from typing import Any

from django.contrib import admin

from portal.accounts.models import User
from portal.projects.admin_base import RecordedAdmin
from portal.structures import services
from portal.structures.models import Asset, Element


@admin.register(Asset)
class AssetAdmin(RecordedAdmin):
    list_display = ["name", "project", "kind", "deleted_at"]
    list_filter = ["kind", "project"]
    editable = ("name", "kind", "deleted_at")

    def update(self, row: Any, actor: User, values: dict[str, Any]) -> None:
        services.change(row, actor, values)


@admin.register(Element)
class ElementAdmin(RecordedAdmin):
    list_display = ["global_id", "ifc_class", "name", "version"]
    list_select_related = ["version__asset"]
    search_fields = ["global_id", "name"]
