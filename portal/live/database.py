"""Queries from the event loop, on one thread that keeps its connection."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import ParamSpec, TypeVar

from django.db import Error, connection

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

# Channels' own wrapper would open the database anew for each of several polls a second.
_THREAD = ThreadPoolExecutor(1, thread_name_prefix="live")


async def query(
    function: Callable[_Arguments, _Result], *args: _Arguments.args, **kwargs: _Arguments.kwargs
) -> _Result:
    def call() -> _Result:
        try:
            return function(*args, **kwargs)
        except Error:
            connection.close()
            raise

    return await asyncio.get_running_loop().run_in_executor(_THREAD, call)
