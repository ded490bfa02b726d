import uuid

import django.contrib.gis.db.models.fields
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ground", "0002_terrain"),
        ("projects", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="GroundSettings",
            fields=[
                (
                    "project",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="projects.project",
                    ),
                ),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("auto", "Auto"),
                            ("tin", "Tin"),
                            ("idw", "Idw"),
                            ("kriging", "Kriging"),
                            ("lithology", "Lithology"),
                        ],
                        default="auto",
                        max_length=20,
                    ),
                ),
                ("outline", django.contrib.gis.db.models.fields.PolygonField(null=True, srid=4326)),
                ("margin_m", models.FloatField(null=True)),
                ("base_level", models.FloatField(null=True)),
            ],
        ),
        migrations.AddField(
            model_name="stratum",
            name="greatest_depth_m",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="stratum",
            name="least_depth_m",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="stratum",
            name="masses",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="stratum",
            name="statistics",
            field=models.JSONField(default=list),
        ),
        migrations.CreateModel(
            name="GroundVersion",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                (
                    "repeats",
                    models.PositiveIntegerField(
                        help_text="The version that it is a copy of.", null=True
                    ),
                ),
                ("file", models.CharField(max_length=200)),
                ("method", models.CharField(max_length=50)),
                ("accuracy", models.FloatField(null=True)),
                ("borehole_count", models.PositiveIntegerField()),
                ("volumes", models.JSONField()),
                ("actor_name", models.CharField(max_length=150)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ground_versions",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.AddField(
            model_name="groundmodel",
            name="version",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="ground.groundversion",
            ),
        ),
        migrations.AddConstraint(
            model_name="groundversion",
            constraint=models.UniqueConstraint(fields=("project", "number"), name="ground_number"),
        ),
    ]
