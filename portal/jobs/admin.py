from django.contrib import admin

from portal.jobs.models import Job
from portal.projects.admin_base import RecordedAdmin


@admin.register(Job)
class JobAdmin(RecordedAdmin):
    list_display = ["title", "project", "kind", "state", "created_at"]
    list_filter = ["state", "kind"]
