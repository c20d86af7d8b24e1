from formats.conftest import *  # noqa: F403
