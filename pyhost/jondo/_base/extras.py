"""Imports of optional packages."""

import importlib
from types import ModuleType

from jondo._base.errors import MissingExtraError


def require(module: str, package: str, purpose: str) -> ModuleType:
    """Import `module`, or say which command installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(f'{purpose} needs {package}: pip install "{package}"') from error
