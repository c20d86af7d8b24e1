"""Real WebKitGTK under Selenium."""

import socket
import sys
from contextlib import closing, contextmanager
from pathlib import Path

from selenium.webdriver import Remote, WebKitGTKOptions
from selenium.webdriver.common.proxy import Proxy, ProxyType
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.remote_connection import RemoteConnection
from web.engines.desktop import screen
from web.engines.processes import PATIENCE_S, program, running

WINDOW = Path(__file__).with_name("webkit_window.py")


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def free_port():
    """The driver cannot choose one. While this socket is bound, nobody else is given its port."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


@contextmanager
def webkit(folder, environment, *flags):
    driver = program("WebKitWebDriver")
    options = WebKitGTKOptions()
    options.set_capability("browserName", "WebKitGTK")
    options.binary_location = sys.executable
    for argument in ("-I", str(WINDOW), *flags):
        options.add_argument(argument)
    no_gpu = {"WEBKIT_DISABLE_COMPOSITING_MODE": "1", "WEBKIT_SKIA_ENABLE_CPU_RENDERING": "1"}
    with screen(folder, environment) as display, free_port() as port:
        command = [driver, "--host=127.0.0.1", f"--port={port}"]
        with running(command, folder, environment | display | no_gpu) as wait_for:
            wait_for(lambda: is_listening(port))
            direct = Proxy({"proxyType": ProxyType.DIRECT})
            config = ClientConfig(f"http://127.0.0.1:{port}", proxy=direct, timeout=2 * PATIENCE_S)
            with closing(RemoteConnection(client_config=config)) as connection:
                yield Remote(connection, options=options)
