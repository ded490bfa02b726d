import uuid

import django.contrib.gis.db.models.fields
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("projects", "0001_initial"),
        ("structures", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Sensor",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("deleted_at", models.DateTimeField(blank=True, null=True)),
                (
                    "code",
                    models.CharField(help_text="What loggers and files call it.", max_length=200),
                ),
                ("name", models.CharField(blank=True, max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("acceleration", "Acceleration"),
                            ("displacement", "Displacement"),
                            ("force", "Force"),
                            ("humidity", "Humidity"),
                            ("pressure", "Pressure"),
                            ("strain", "Strain"),
                            ("temperature", "Temperature"),
                            ("tilt", "Tilt"),
                            ("water_level", "Water Level"),
                            ("wind", "Wind"),
                            ("other", "Other"),
                        ],
                        default="other",
                        max_length=20,
                    ),
                ),
                ("unit", models.CharField(blank=True, max_length=50)),
                (
                    "location",
                    django.contrib.gis.db.models.fields.PointField(
                        blank=True, null=True, srid=4326
                    ),
                ),
                (
                    "level",
                    models.FloatField(blank=True, help_text="Above the vertical datum.", null=True),
                ),
                (
                    "element",
                    models.CharField(
                        blank=True,
                        help_text="The GlobalId of what it sits on, in that asset.",
                        max_length=64,
                    ),
                ),
                ("reading_count", models.PositiveBigIntegerField(default=0, editable=False)),
                ("first_at", models.DateTimeField(editable=False, null=True)),
                (
                    "latest_at",
                    models.DateTimeField(
                        editable=False, help_text="The latest measured.", null=True
                    ),
                ),
                ("latest_value", models.FloatField(editable=False, null=True)),
                (
                    "asset",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="sensors",
                        to="structures.asset",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sensors",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["code", "id"],
            },
        ),
        migrations.CreateModel(
            name="Replay",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("start", models.DateTimeField(help_text="Of the readings.")),
                ("end", models.DateTimeField(help_text="Of the readings.")),
                (
                    "speed",
                    models.FloatField(help_text="1 is the pace at which they were measured."),
                ),
                ("started_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField()),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="replays",
                        to="projects.project",
                    ),
                ),
                ("sensors", models.ManyToManyField(related_name="+", to="sensors.sensor")),
            ],
            options={
                "ordering": ["-started_at"],
            },
        ),
        migrations.CreateModel(
            name="Chunk",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "start_us",
                    models.BigIntegerField(help_text="Its first time, in microseconds since 1970."),
                ),
                ("end_us", models.BigIntegerField(help_text="Its last time, likewise.")),
                ("data", models.BinaryField()),
                (
                    "sensor",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="chunks",
                        to="sensors.sensor",
                    ),
                ),
            ],
            options={
                "ordering": ["start_us"],
            },
        ),
        migrations.AddConstraint(
            model_name="sensor",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted_at", None)),
                fields=("project", "code"),
                name="sensor_code",
            ),
        ),
        migrations.AddConstraint(
            model_name="chunk",
            constraint=models.UniqueConstraint(fields=("sensor", "start_us"), name="chunk_start"),
        ),
    ]
