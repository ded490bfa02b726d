import uuid

import django.contrib.gis.db.models.fields
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("projects", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Layer",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("strata", "Strata"),
                            ("contacts", "Contacts"),
                            ("boreholes", "Boreholes"),
                            ("structure", "Structure"),
                        ],
                        max_length=20,
                    ),
                ),
                ("name", models.TextField()),
                ("folder", models.CharField(max_length=200)),
                ("downloads", models.JSONField(help_text="The format, file and size of each.")),
                ("extent", django.contrib.gis.db.models.fields.PolygonField(srid=4326)),
                ("bottom_height_m", models.FloatField(help_text="Above the WGS 84 ellipsoid.")),
                ("top_height_m", models.FloatField(help_text="Above the WGS 84 ellipsoid.")),
                ("feature_count", models.PositiveIntegerField()),
                ("is_current", models.BooleanField(default=True)),
                (
                    "expires_at",
                    models.DateTimeField(help_text="When its files may be deleted.", null=True),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="layers",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at", "id"],
            },
        ),
    ]
