"""Real WebKitGTK under Selenium."""

import sys
from contextlib import contextmanager
from pathlib import Path

from selenium.webdriver import WebKitGTKOptions
from web.engines.desktop import screen
from web.engines.processes import program
from web.engines.webdriver import driven

WINDOW = Path(__file__).with_name("webkit_window.py")
NO_GPU = {"WEBKIT_DISABLE_COMPOSITING_MODE": "1", "WEBKIT_SKIA_ENABLE_CPU_RENDERING": "1"}


@contextmanager
def webkit(folder, environment):
    command = [program("WebKitWebDriver")]
    options = WebKitGTKOptions()
    options.set_capability("browserName", "WebKitGTK")
    options.binary_location = sys.executable
    for argument in ("-I", str(WINDOW)):
        options.add_argument(argument)
    with (
        screen(folder, environment) as display,
        driven(command, options, folder, environment | display | NO_GPU) as driver,
    ):
        yield driver
