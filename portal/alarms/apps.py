from importlib import import_module

from django.apps import AppConfig


class AlarmsConfig(AppConfig):
    name = "portal.alarms"

    def ready(self) -> None:
        import_module("portal.alarms.judging")
