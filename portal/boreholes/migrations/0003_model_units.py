"""Without coding rules, an interval's model unit is the one that was logged."""

from typing import Any

from django.db import migrations, models


def copy_units(apps: Any, schema_editor: Any) -> None:
    apps.get_model("boreholes", "Interval").objects.update(model_unit=models.F("unit"))


class Migration(migrations.Migration):
    dependencies = [("boreholes", "0002_whole_record")]

    operations = [migrations.RunPython(copy_units, migrations.RunPython.noop)]
