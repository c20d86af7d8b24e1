"""Where a pickle made by jondo 0.1.0 looks for the errors."""

from jondo._base.errors import *  # noqa: F403
