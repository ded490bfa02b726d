import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0001_initial"),
        ("structures", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="assetversion",
            name="position_trust",
            field=models.CharField(
                choices=[
                    ("high", "High"),
                    ("approximate", "Approximate"),
                    ("doubtful", "Doubtful"),
                    ("none", "None"),
                ],
                default="high",
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="element",
            name="place_position",
            field=models.PositiveIntegerField(help_text="Of the last in its path.", null=True),
        ),
        migrations.AddField(
            model_name="element",
            name="search_text",
            field=models.TextField(default=""),
        ),
        migrations.CreateModel(
            name="SpatialElement",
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
                (
                    "parent",
                    models.TextField(
                        blank=True, help_text="The GlobalId of the one that holds it."
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("last_position", models.PositiveIntegerField()),
                (
                    "element_count",
                    models.PositiveIntegerField(help_text="Within it, however deep."),
                ),
                ("properties", models.JSONField()),
                ("search_text", models.TextField(default="")),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="places",
                        to="structures.assetversion",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
                "constraints": [
                    models.UniqueConstraint(fields=("version", "global_id"), name="place_id")
                ],
            },
        ),
    ]
