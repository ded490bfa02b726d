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
            name="Corridor",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("deleted_at", models.DateTimeField(blank=True, null=True)),
                ("name", models.CharField(max_length=200)),
                ("line", django.contrib.gis.db.models.fields.LineStringField(srid=4326)),
                ("levels", models.JSONField(help_text="One for each point of the line.")),
                ("start_chainage_m", models.FloatField(default=0)),
                (
                    "shape",
                    models.CharField(
                        choices=[
                            ("circle", "Circle"),
                            ("rectangle", "Rectangle"),
                            ("horseshoe", "Horseshoe"),
                            ("cutting", "Cutting"),
                        ],
                        default="circle",
                        max_length=20,
                    ),
                ),
                (
                    "width_m",
                    models.FloatField(
                        default=6, help_text="A circle's diameter, or a cutting's floor."
                    ),
                ),
                (
                    "height_m",
                    models.FloatField(help_text="Of a rectangle or a horseshoe.", null=True),
                ),
                (
                    "side_slope",
                    models.FloatField(default=0, help_text="Of a cutting: so far out for 1 up."),
                ),
                (
                    "rise_m",
                    models.FloatField(default=0, help_text="Of the section, off the alignment."),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="corridors",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at", "id"],
            },
        ),
    ]
