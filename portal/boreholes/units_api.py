from dataclasses import asdict
from typing import Any

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from geomodel.boreholes import records
from geomodel.boreholes.coding import Rule, outcome_of, starting_rules
from geomodel.boreholes.rule_files import rule_from_json
from portal.api.fields import FiniteField
from portal.api.input import body_of
from portal.boreholes import units
from portal.boreholes.models import Coding, Unit
from portal.boreholes.services import redraw
from portal.boreholes.storage import rules_of
from portal.failures import Conflict
from portal.projects import changes
from portal.projects.access import Action
from portal.projects.services import lock
from portal.projects.views import EDITING, READING, InProject

_MOST_RULES = 300


class UnitSerializer(serializers.ModelSerializer[Unit]):
    class Meta:
        model = Unit
        fields = ["id", "code", "name", "colour", "kind", "parent", "position"]
        read_only_fields = ["position"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        unit: Any = self.instance
        if unit:
            attrs.pop("code", None)
        parents = dict(self.context["view"].project.units.values_list("code", "parent"))
        code, parent = unit.code if unit else attrs["code"], attrs.get("parent", "")
        if not unit and code in parents:
            raise serializers.ValidationError({"code": "The project has this unit already."})
        if parent and parent not in parents:
            raise serializers.ValidationError({"parent": "Add a unit with this code first."})
        for _ in parents:
            if parent == code:
                raise serializers.ValidationError({"parent": "A unit cannot be within itself."})
            parent = parents.get(parent, "")
        return attrs


class OrderSerializer(serializers.Serializer[Any]):
    codes = serializers.ListField(
        child=serializers.CharField(), help_text="From the top down. If none, it is inferred."
    )


def _any_of(help_text: str) -> serializers.ListField:
    texts = serializers.CharField(allow_blank=True, max_length=500)
    return serializers.ListField(child=texts, default=list, max_length=200, help_text=help_text)


class RuleSerializer(serializers.Serializer[Any]):
    unit = serializers.CharField(allow_blank=True, max_length=200, help_text="Blank leaves it out.")
    logged = _any_of("Unit codes as logged. A blank stands for none.")
    principal = _any_of("Principal soils or rocks, such as CLAY.")
    words = _any_of("Words or phrases of the description.")
    legend = _any_of("Legend codes, which may end in *.")
    from_depth = FiniteField(default=None, allow_null=True)
    to_depth = FiniteField(default=None, allow_null=True)


class RulesSerializer(serializers.Serializer[Any]):
    rules = RuleSerializer(many=True, max_length=_MOST_RULES)  # type: ignore[call-arg]


class TallySerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    count = serializers.IntegerField()
    length_m = serializers.FloatField()


class OutcomeSerializer(serializers.Serializer[Any]):
    rules = TallySerializer(many=True, help_text="What each rule codes.")
    units = TallySerializer(many=True, help_text="The model units. A blank stands for none.")
    logged = TallySerializer(many=True, help_text="The unit codes as logged.")
    uncoded = TallySerializer(many=True, help_text="The longest descriptions left without a unit.")
    length_m = serializers.FloatField()


class UnitViewSet(
    InProject[Unit],
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
):
    """The geological units. A code cannot be changed: give the logs another by a coding rule."""

    needs = READING | EDITING | {"create": Action.EDIT, "order": Action.EDIT}
    serializer_class = UnitSerializer
    queryset = Unit.objects.all()

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = Unit(project=self.project, **serializer.validated_data)
        changes.create(serializer.instance, self.actor)

    @transaction.atomic
    def perform_update(self, serializer: Any) -> None:
        super().perform_update(serializer)
        redraw(self.project, self.actor)

    def perform_destroy(self, instance: Any) -> None:
        if instance.code in units.codes_in_use(self.project):
            raise Conflict(f"{instance} is in the logs, or holds other units, so it must stay.")
        super().perform_destroy(instance)

    @extend_schema(request=OrderSerializer, responses=OrderSerializer)
    @action(detail=False, methods=["post"])
    @transaction.atomic
    def order(self, request: Request, **address: Any) -> Response:
        """Set the order of the units in the ground."""
        codes = list(dict.fromkeys(body_of(request, OrderSerializer)["codes"]))
        units.set_order(self.project, self.actor, codes)
        redraw(self.project, self.actor)
        return Response({"codes": codes})


@extend_schema(request=RulesSerializer, responses=RulesSerializer)
class RuleViewSet(InProject[Coding]):
    """The first rule that an interval meets gives it its model unit. Else it keeps its own."""

    needs = dict.fromkeys(["current", "starting"], Action.VIEW)
    needs |= dict.fromkeys(["replace", "preview"], Action.EDIT)
    queryset = Coding.objects.all()

    def current(self, request: Request, **address: Any) -> Response:
        return _listed(rules_of(self.project))

    @transaction.atomic
    def replace(self, request: Request, **address: Any) -> Response:
        """Replace the rules, code every interval again, and rebuild the ground."""
        rules = _sent(request)
        lock(self.project)
        units.set_rules(self.project, self.actor, rules)
        units.list_units_in_use(self.project)
        redraw(self.project, self.actor)
        return _listed(rules)

    def starting(self, request: Request, **address: Any) -> Response:
        """Rules that give each interval without a code its principal soil or rock."""
        everything = records.Borehole("", intervals=self._intervals())
        return _listed(starting_rules(records.Site((everything,))))

    @extend_schema(responses=OutcomeSerializer)
    def preview(self, request: Request, **address: Any) -> Response:
        """What these rules would do. Nothing is changed."""
        return Response(asdict(outcome_of(self._intervals(), _sent(request))))

    def _intervals(self) -> tuple[records.Interval, ...]:
        return tuple(interval for _, _, interval in units.logged_intervals(self.project))


def _sent(request: Request) -> list[Rule]:
    return [rule_from_json(each) for each in body_of(request, RulesSerializer)["rules"]]


def _listed(rules: list[Rule]) -> Response:
    return Response({"rules": [asdict(rule) for rule in rules]})
