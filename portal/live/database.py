"""Queries from the event loop, on threads that keep their connections."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar, TypeVarTuple

from django.db import Error, connection

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")


class Lane:
    """Channels' own wrapper would open the database anew for each of several polls a second."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="live")

    async def __call__(
        self, function: Callable[[*_Arguments], _Result], *args: *_Arguments
    ) -> _Result:
        def call() -> _Result:
            try:
                return function(*args)
            except Error:
                connection.close()
                raise

        return await asyncio.get_running_loop().run_in_executor(self._thread, call)


query, slow_query = Lane(), Lane()
