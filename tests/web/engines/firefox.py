"""Real Firefox under Selenium. It is driven through its own Marionette, with no geckodriver."""

import json
from contextlib import closing, contextmanager

from marionette_driver.geckoinstance import DesktopInstance
from marionette_driver.transport import TcpTransport
from selenium.webdriver import Remote
from selenium.webdriver.common.options import ArgOptions
from selenium.webdriver.remote.command import Command
from web.engines.processes import PATIENCE_S, program, running

# Marionette's name for each of Selenium's commands that the tests use.
NAMES = {
    Command.NEW_SESSION: "NewSession",
    Command.SET_TIMEOUTS: "SetTimeouts",
    Command.SET_WINDOW_RECT: "SetWindowRect",
    Command.GET: "Navigate",
    Command.REFRESH: "Refresh",
    Command.W3C_EXECUTE_SCRIPT: "ExecuteScript",
    Command.FIND_ELEMENTS: "FindElements",
    Command.CLICK_ELEMENT: "ElementClick",
    Command.SEND_KEYS_TO_ELEMENT: "ElementSendKeys",
    Command.W3C_ACTIONS: "PerformActions",
    Command.W3C_ACCEPT_ALERT: "AcceptAlert",
    Command.W3C_GET_ALERT_TEXT: "GetAlertText",
    Command.SCREENSHOT: "TakeScreenshot",
}

# Mozilla's settings for tests turn off updates and telemetry. Ours stop what requests are left.
PREFERENCES = {
    **DesktopInstance.required_prefs,
    **DesktopInstance.desktop_prefs,
    "network.dns.disabled": True,
    "network.connectivity-service.enabled": False,
    "network.captive-portal-service.enabled": False,
    "dom.push.connection.enabled": False,
    "marionette.port": 0,
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": False,
    "media.navigator.permission.disabled": True,
    "dom.ipc.processPrelaunch.enabled": False,
}


class Marionette:
    """Stands where Selenium expects its connection to a driver."""

    def __init__(self, port):
        self.transport = TcpTransport("127.0.0.1", port, socket_timeout=2 * PATIENCE_S)
        self.transport.connect()

    def execute(self, command, parameters):
        # The connection is the session, and it needs no capabilities.
        body = {k: v for k, v in parameters.items() if k not in ("sessionId", "capabilities")}
        response = self.transport.request(f"WebDriver:{NAMES[command]}", body)
        if response.error:
            return {"status": 500, "value": json.dumps({"value": response.error})}
        is_wrapped = isinstance(response.result, dict) and "value" in response.result
        return response.result if is_wrapped else {"value": response.result}

    def close(self):
        self.transport.close()


@contextmanager
def firefox(folder, environment):
    profile = folder / "profile"
    profile.mkdir()
    preferences = PREFERENCES | {"browser.download.dir": str(folder / "downloads")}
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in preferences.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program("firefox-esr", "firefox"), "--headless", "--marionette", "--no-remote"]
    # With the first, Firefox would sooner stop than connect to another machine.
    strict = {"MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1", "MOZ_CRASHREPORTER_DISABLE": "1"}
    with running([*command, "--profile", profile], folder, environment | strict) as wait_for:
        note = profile / "MarionetteActivePort"
        port = wait_for(lambda: note.exists() and note.read_text())
        with closing(Marionette(int(port))) as connection:
            yield Remote(connection, options=ArgOptions())
