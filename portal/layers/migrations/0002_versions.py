from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("layers", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="layer",
            name="kind",
            field=models.CharField(
                choices=[
                    ("strata", "Strata"),
                    ("contacts", "Contacts"),
                    ("water", "Water"),
                    ("boreholes", "Boreholes"),
                    ("structure", "Structure"),
                ],
                max_length=20,
            ),
        ),
    ]
