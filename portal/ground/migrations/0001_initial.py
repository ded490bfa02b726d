import uuid

import django.contrib.gis.db.models.fields
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("layers", "0001_initial"),
        ("projects", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="GroundModel",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("method", models.CharField(max_length=50)),
                (
                    "accuracy",
                    models.FloatField(
                        help_text="The share of logged length that is predicted right from other holes.",
                        null=True,
                    ),
                ),
                (
                    "contact_rmse_m",
                    models.FloatField(help_text="The error of contacts, likewise.", null=True),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "layer",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="ground_model",
                        to="layers.layer",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ground_models",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Stratum",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "global_id",
                    models.CharField(
                        help_text="As in the tiles; survives a rebuild.", max_length=22
                    ),
                ),
                ("name", models.TextField(help_text="The code of its unit.")),
                ("position", models.PositiveIntegerField(help_text="0 for the uppermost.")),
                ("colour", models.CharField(max_length=7)),
                ("outline", django.contrib.gis.db.models.fields.MultiPolygonField(srid=4326)),
                ("volume_m3", models.FloatField()),
                ("area_m2", models.FloatField(help_text="In plan.")),
                ("max_thickness_m", models.FloatField()),
                ("top_level", models.FloatField()),
                ("base_level", models.FloatField()),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="strata",
                        to="ground.groundmodel",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "strata",
                "ordering": ["position"],
            },
        ),
    ]
