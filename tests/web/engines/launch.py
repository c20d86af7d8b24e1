"""Starts a browser by name, with all that it needs."""

from contextlib import contextmanager

from selenium.webdriver.remote.file_detector import UselessFileDetector
from web.engines.desktop import home, sound_server
from web.engines.firefox import firefox
from web.engines.processes import PATIENCE_S
from web.engines.tab import Tab
from web.engines.webkit import webkit

ENGINES = {"firefox": firefox, "webkit": webkit}


@contextmanager
def launch(engine, *flags):
    """Yields its one tab."""
    with home() as (folder, environment), sound_server(folder, environment) as sound:
        environment |= sound
        with ENGINES[engine](folder, environment, *flags) as driver:
            driver.file_detector = UselessFileDetector()  # the browser reads our files in place
            driver.set_script_timeout(PATIENCE_S)
            yield Tab(driver, folder, environment)
