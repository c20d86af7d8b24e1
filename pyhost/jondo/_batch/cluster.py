"""A Dask cluster as an executor."""

import logging
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from jondo._base.errors import JondoError, OptionError
from jondo._base.extras import require

_PATIENCE_S = 10


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    distributed = require("distributed", "dask[distributed]", "--scheduler")
    for name in ("distributed", "distributed.client"):  # We report each failure, in one line.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_PATIENCE_S, set_as_default=False)
    except ValueError as error:
        raise OptionError(f"{address}: is not a scheduler's address: {error}") from error
    except (OSError, RuntimeError) as error:
        raise JondoError(f"{address}: no Dask scheduler answers there") from error
    with client:
        yield client.get_executor(pure=False)
