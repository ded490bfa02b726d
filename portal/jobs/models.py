from django.db import models

from portal.accounts.models import User
from portal.projects.models import Identified, Project, Upload


class JobState(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Job(Identified):
    project = models.ForeignKey(Project, models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=50)
    title = models.TextField()
    uploads = models.ManyToManyField(Upload, related_name="jobs")
    options = models.JSONField(default=dict)
    state = models.CharField(max_length=20, choices=JobState, default=JobState.QUEUED)
    progress = models.FloatField(default=0, help_text="From 0 to 1.")
    step = models.CharField(max_length=200, blank=True)
    message = models.TextField(blank=True, help_text="What was done, or why it failed.")
    error_code = models.CharField(max_length=50, blank=True)
    made = models.JSONField(default=dict)
    problem_counts = models.JSONField(default=dict)
    problems = models.JSONField(default=list)
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-created_at", "id"]

    def __str__(self) -> str:
        return self.title

    @property
    def folder(self) -> str:
        """Where in the storage its results go. No other job writes there."""
        return f"{self.project_id}/results/{self.id}"


class Export(Identified):
    """A file that a job has made on request. It is kept for a while."""

    job = models.OneToOneField(Job, models.CASCADE, related_name="export")
    subject = models.CharField(max_length=64, help_text="The id of what it is made of.")
    label = models.TextField(help_text="Its format and options, in words.")
    file_name = models.CharField(max_length=255)
    size_bytes = models.PositiveBigIntegerField()
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["-expires_at"]

    def __str__(self) -> str:
        return self.file_name
