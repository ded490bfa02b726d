"""Python functions and aggregates as callbacks for SQLite."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from portal.embedded import native, values

Callbacks = tuple[Any, Any, Any]
"""The function, step and final callbacks. Those that do not apply are null pointers."""


def scalar(function: Callable[..., object]) -> Callbacks:
    def call(context: int, count: int, arguments: Any) -> None:
        with _failing_the_statement(context):
            values.set_result(context, function(*map(values.argument, arguments[:count])))

    return native.Call(call), native.Call(), native.Final()


def aggregate(factory: Callable[[], Any]) -> Callbacks:
    # SQLite gives each group a block of memory, whose address names the group.
    groups: dict[int, Any] = {}

    def step(context: int, count: int, arguments: Any) -> None:
        with _failing_the_statement(context):
            group = native.aggregate_context(context, 1)
            if group not in groups:
                groups[group] = factory()
            groups[group].step(*map(values.argument, arguments[:count]))

    def final(context: int) -> None:
        with _failing_the_statement(context):
            state = groups.pop(native.aggregate_context(context, 0), None)
            values.set_result(context, None if state is None else state.finalize())

    return native.Call(), native.Call(step), native.Final(final)


@contextmanager
def _failing_the_statement(context: int) -> Iterator[None]:
    """ctypes would print an exception and carry on, so that the query saw NULL."""
    try:
        yield
    except BaseException as error:
        message = f"user-defined function raised {error!r}".encode(errors="replace")
        native.result_error(context, message, len(message))
