from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ground", "0003_versions"),
    ]

    operations = [
        migrations.AddField(
            model_name="groundsettings",
            name="imported_file",
            field=models.CharField(blank=True, default="", max_length=200),
        ),
        migrations.AddField(
            model_name="groundsettings",
            name="imported_from",
            field=models.TextField(
                blank=True,
                default="",
                help_text="The IFC file whose solids are used in place of a model.",
            ),
        ),
    ]
