"""Real Firefox under Selenium."""

from selenium.webdriver import FirefoxOptions
from web.engines.processes import program
from web.engines.webdriver import driven

# The driver turns off updates and telemetry. These stop the requests that are left.
OFFLINE = {
    "network.dns.disabled": True,
    "network.connectivity-service.enabled": False,
    "network.captive-portal-service.enabled": False,
    "dom.push.connection.enabled": False,
}
NO_QUESTIONS = {
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": False,
    "media.navigator.permission.disabled": True,
    # Leave to keep the storage for good is refused, which is the harder case.
    "dom.storageManager.prompt.testing": True,
    "dom.storageManager.prompt.testing.allow": False,
}
# With the first, Firefox would sooner stop than connect to another machine.
STRICT = {"MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1", "MOZ_CRASHREPORTER_DISABLE": "1"}


def firefox(folder, environment):
    options = FirefoxOptions()
    options.binary_location = program("firefox-esr")  # Ubuntu's `firefox` cannot read our folders
    options.add_argument("--headless")
    downloads = {"browser.download.dir": str(folder / "downloads")}
    for name, value in (OFFLINE | NO_QUESTIONS | downloads).items():
        options.set_preference(name, value)
    command = [program("geckodriver"), "--websocket-port=0"]  # or two would ask for one port
    return driven(command, options, folder, environment | STRICT)
