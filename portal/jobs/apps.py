from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class JobsConfig(AppConfig):
    name = "portal.jobs"

    def ready(self) -> None:
        # Each app registers its kinds of job in its `tasks` module.
        autodiscover_modules("tasks")
