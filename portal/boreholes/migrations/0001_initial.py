import uuid

import django.contrib.gis.db.models.fields
import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("projects", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Borehole",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("deleted_at", models.DateTimeField(blank=True, null=True)),
                ("name", models.TextField(help_text="The hole's id in its files.")),
                (
                    "crs",
                    models.TextField(blank=True, help_text="That of x and y.", verbose_name="CRS"),
                ),
                (
                    "x",
                    models.FloatField(help_text="As surveyed, in the CRS's own unit.", null=True),
                ),
                (
                    "y",
                    models.FloatField(help_text="As surveyed, in the CRS's own unit.", null=True),
                ),
                ("location", django.contrib.gis.db.models.fields.PointField(null=True, srid=4326)),
                ("ground_level", models.FloatField(null=True)),
                ("depth", models.FloatField(null=True)),
                (
                    "inclination_deg",
                    models.FloatField(help_text="Down from the horizontal.", null=True),
                ),
                ("azimuth_deg", models.FloatField(help_text="Clockwise from north.", null=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="boreholes",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "id"],
            },
        ),
        migrations.CreateModel(
            name="Interval",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("top", models.FloatField(help_text="Metres along the hole.")),
                ("base", models.FloatField(help_text="Metres along the hole.")),
                ("unit", models.TextField(blank=True)),
                ("description", models.TextField(blank=True)),
                (
                    "borehole",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="intervals",
                        to="boreholes.borehole",
                    ),
                ),
            ],
            options={
                "ordering": ["top", "base"],
            },
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("code", models.TextField()),
                (
                    "colour",
                    models.CharField(
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A#[0-9a-fA-F]{6}\\Z", "Write it as #a0522d."
                            )
                        ],
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="units",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.AddConstraint(
            model_name="borehole",
            constraint=models.UniqueConstraint(
                condition=models.Q(("deleted_at", None)),
                fields=("project", "name"),
                name="hole_name",
            ),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.UniqueConstraint(fields=("project", "code"), name="unit_code"),
        ),
    ]
