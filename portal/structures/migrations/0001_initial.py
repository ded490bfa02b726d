import uuid

import django.contrib.gis.db.models.fields
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
        ("layers", "0001_initial"),
        ("projects", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Asset",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("deleted_at", models.DateTimeField(blank=True, null=True)),
                ("name", models.CharField(max_length=255)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("bridge", "Bridge"),
                            ("building", "Building"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                    ),
                ),
                ("outline", django.contrib.gis.db.models.fields.PolygonField(srid=4326)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assets",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "id"],
            },
        ),
        migrations.CreateModel(
            name="AssetVersion",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("file_name", models.CharField(max_length=255)),
                (
                    "position_source",
                    models.CharField(
                        choices=[
                            ("map_conversion", "Map Conversion"),
                            ("map_coordinates", "Map Coordinates"),
                            ("site", "Site"),
                            ("given", "Given"),
                            ("none", "None"),
                        ],
                        help_text="With 'none', the place is a stand-in.",
                        max_length=20,
                    ),
                ),
                ("placement", models.JSONField(help_text="From the file's own axes to the map.")),
                (
                    "given_position",
                    models.JSONField(default=dict, help_text="The options that placed it."),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="versions",
                        to="structures.asset",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="jobs.job",
                    ),
                ),
                (
                    "layer",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="asset_version",
                        to="layers.layer",
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.AddField(
            model_name="asset",
            name="version",
            field=models.OneToOneField(
                help_text="The one shown.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="structures.assetversion",
            ),
        ),
        migrations.CreateModel(
            name="Element",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("global_id", models.TextField()),
                ("ifc_class", models.CharField(max_length=100)),
                ("name", models.TextField(blank=True)),
                ("type", models.TextField(blank=True)),
                ("material", models.TextField(blank=True)),
                (
                    "storey",
                    models.TextField(blank=True, help_text="Or the part of a bridge or a road."),
                ),
                (
                    "volume_m3",
                    models.FloatField(help_text="Null unless it is a closed solid.", null=True),
                ),
                (
                    "outline",
                    django.contrib.gis.db.models.fields.PolygonField(
                        help_text="Its box in plan.", srid=4326
                    ),
                ),
                ("path", models.JSONField()),
                ("properties", models.JSONField()),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="elements",
                        to="structures.assetversion",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddConstraint(
            model_name="assetversion",
            constraint=models.UniqueConstraint(fields=("asset", "number"), name="version_number"),
        ),
        migrations.AddConstraint(
            model_name="element",
            constraint=models.UniqueConstraint(fields=("version", "global_id"), name="element_id"),
        ),
    ]
