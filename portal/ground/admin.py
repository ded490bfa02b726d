from django.contrib import admin

from portal.ground.models import Stratum
from portal.projects.admin_base import RecordedAdmin


@admin.register(Stratum)
class StratumAdmin(RecordedAdmin):
    list_display = ["name", "model", "volume_m3"]
    ordering = ["model", "position"]
