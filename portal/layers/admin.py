from django.contrib import admin

from portal.layers.models import Layer
from portal.projects.admin_base import RecordedAdmin


@admin.register(Layer)
class LayerAdmin(RecordedAdmin):
    list_display = ["name", "project", "kind", "is_current", "created_at"]
    list_filter = ["kind", "is_current"]
