import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("boreholes", "0001_initial"),
        ("jobs", "0002_exports"),
        ("projects", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Coding",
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
                ("rules", models.JSONField(default=list)),
            ],
        ),
        migrations.AlterModelOptions(
            name="unit",
            options={"ordering": [models.OrderBy(models.F("position"), nulls_last=True), "code"]},
        ),
        migrations.AddField(
            model_name="borehole",
            name="details",
            field=models.JSONField(default=dict, help_text="The texts of its header."),
        ),
        migrations.AddField(
            model_name="borehole",
            name="diameter_mm",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="borehole",
            name="estimated_level",
            field=models.FloatField(help_text="Where there is no ground level.", null=True),
        ),
        migrations.AddField(
            model_name="borehole",
            name="extras",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="borehole",
            name="level_source",
            field=models.CharField(blank=True, help_text="Of the estimate.", max_length=20),
        ),
        migrations.AddField(
            model_name="borehole",
            name="measurements",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="borehole",
            name="samples",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="borehole",
            name="survey",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="borehole",
            name="water",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="interval",
            name="age",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="interval",
            name="extras",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="interval",
            name="legend",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="interval",
            name="lithology",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="interval",
            name="model_unit",
            field=models.TextField(blank=True, default="", help_text="By the coding rules."),
        ),
        migrations.AddField(
            model_name="interval",
            name="state",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="interval",
            name="uscs",
            field=models.TextField(blank=True, default="", verbose_name="USCS class"),
        ),
        migrations.AddField(
            model_name="unit",
            name="kind",
            field=models.CharField(
                blank=True, choices=[("soil", "Soil"), ("rock", "Rock")], default="", max_length=10
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="name",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="unit",
            name="parent",
            field=models.TextField(
                blank=True, default="", help_text="The code of its age or group."
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="position",
            field=models.PositiveIntegerField(
                help_text="From the top. Null if inferred.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="interval",
            name="unit",
            field=models.TextField(blank=True, help_text="As logged."),
        ),
        migrations.CreateModel(
            name="BoreholeImport",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("preview", models.JSONField(null=True)),
                (
                    "side_effects",
                    models.JSONField(default=dict, help_text="The units, CRS and rules it added."),
                ),
                ("undone_at", models.DateTimeField(null=True)),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="jobs.job"
                    ),
                ),
            ],
            options={
                "ordering": ["-job__created_at"],
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("actor_name", models.CharField(max_length=150)),
                (
                    "cause",
                    models.TextField(help_text="In words, such as 'Imported from site.ags'."),
                ),
                (
                    "changes",
                    models.JSONField(help_text="Each field that changed, from what to what."),
                ),
                ("before", models.JSONField(help_text="Null if the hole was new.", null=True)),
                (
                    "digest",
                    models.CharField(help_text="Of the record as it was left.", max_length=64),
                ),
                (
                    "borehole",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="revisions",
                        to="boreholes.borehole",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="revisions",
                        to="boreholes.boreholeimport",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
    ]
