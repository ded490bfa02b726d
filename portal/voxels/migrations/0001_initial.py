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
            name="VoxelSettings",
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
                    "is_wanted",
                    models.BooleanField(default=False, help_text="If not, no voxels are kept."),
                ),
                ("width_m", models.FloatField(null=True)),
                ("height_m", models.FloatField(null=True)),
                ("only", models.TextField(blank=True, help_text="A unit or a mass to take alone.")),
                ("cells", models.JSONField(default=list)),
                ("anisotropy", models.FloatField(null=True)),
                ("reach_m", models.FloatField(null=True)),
                ("zones", models.JSONField(default=list)),
            ],
        ),
        migrations.CreateModel(
            name="Region",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("deleted_at", models.DateTimeField(blank=True, null=True)),
                ("name", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("boulder", "Boulder"),
                            ("void", "Void"),
                            ("contamination", "Contamination"),
                            ("refinement", "Refinement"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "shape",
                    models.CharField(
                        choices=[("box", "Box"), ("sphere", "Sphere"), ("prism", "Prism")],
                        max_length=20,
                    ),
                ),
                ("centre", django.contrib.gis.db.models.fields.PointField(null=True, srid=4326)),
                ("outline", django.contrib.gis.db.models.fields.PolygonField(null=True, srid=4326)),
                ("top_level", models.FloatField()),
                ("base_level", models.FloatField()),
                ("east_west_m", models.FloatField(null=True)),
                ("north_south_m", models.FloatField(null=True)),
                ("cell_m", models.FloatField(null=True)),
                ("properties", models.JSONField(default=dict)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="regions",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at", "id"],
            },
        ),
        migrations.CreateModel(
            name="VoxelModel",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("folder", models.CharField(max_length=200)),
                ("summary", models.JSONField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
