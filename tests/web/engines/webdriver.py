"""Selenium's connection to a browser's driver."""

import socket
from contextlib import closing, contextmanager

from selenium.webdriver import Remote
from selenium.webdriver.common.proxy import Proxy, ProxyType
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.file_detector import UselessFileDetector
from selenium.webdriver.remote.remote_connection import RemoteConnection
from web.engines.processes import PATIENCE_S, running

HOST = "127.0.0.1"


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


@contextmanager
def free_port():
    """WebKit's driver cannot choose one. While this socket is bound, nobody is given its port."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind((HOST, 0))
        yield holder.getsockname()[1]


@contextmanager
def driven(command, options, folder, environment):
    """Starts the driver itself, since Selenium's own launcher may download one."""
    options.timeouts = {"script": 1000 * PATIENCE_S}
    with (
        free_port() as port,
        running([*command, f"--host={HOST}", f"--port={port}"], folder, environment) as wait_for,
    ):
        wait_for(lambda: is_listening(port))
        direct = Proxy({"proxyType": ProxyType.DIRECT})
        config = ClientConfig(f"http://{HOST}:{port}", proxy=direct, timeout=2 * PATIENCE_S)
        with closing(RemoteConnection(client_config=config)) as connection:
            yield Remote(connection, options=options, file_detector=UselessFileDetector())
