"""The least browser around WebKitGTK: a program that WebKitWebDriver starts, in a home of its own.

WebKit's MiniBrowser will not do. Under a driver its storage is always that of a private window, and
it asks where each download should go.
"""

from ctypes import CDLL, CFUNCTYPE, c_char_p, c_int, c_size_t, c_void_p
from pathlib import Path

LIBRARY = CDLL("libwebkit2gtk-4.1.so.0")  # GTK and GLib are found through it
HANDLERS = []  # C holds no reference to them


def call(name, *arguments, returns=c_void_p):
    """An integer goes as a whole word, which serves for pointers, types and flags alike."""
    function = LIBRARY[name]
    function.restype = returns
    words = (c_size_t(it) if isinstance(it, int) else it for it in arguments)
    return function(*(it.encode() if isinstance(it, str) else it for it in words))


def connect(source, signal, handler, *takes, returns=None):
    callback = CFUNCTYPE(returns, c_void_p, *takes)(handler)
    HANDLERS.append(callback)
    call("g_signal_connect_data", source, signal, callback, None, None, 0)


def new_view(context):
    kind = call("webkit_web_view_get_type")
    properties = "web-context", context, "is-controlled-by-automation", 1, None
    view = call("g_object_new", kind, *properties)
    settings = call("webkit_web_view_get_settings", view)
    call("webkit_settings_set_enable_media_stream", settings, 1)
    call("webkit_settings_set_enable_write_console_messages_to_stdout", settings, 1)
    window = call("gtk_window_new", 0)
    call("gtk_window_set_default_size", window, 1200, 800)
    call("gtk_container_add", window, view)
    call("gtk_widget_show_all", window)
    call("gtk_widget_grab_focus", view)
    return view


def start_session(context, session):
    about = call("webkit_application_info_new")
    call("webkit_application_info_set_name", about, "WebKitGTK")
    version = (call(f"webkit_get_{part}_version", returns=c_int) for part in ("major", "minor"))
    call("webkit_application_info_set_version", about, *version, 0)
    call("webkit_automation_session_set_application_info", session, about)
    connect(session, "create-web-view", lambda _: new_view(context), returns=c_void_p)


def place_download(download, name):
    """WebKit writes a blob in place, so the file gets its name only when it is whole."""
    part = Path.home() / "downloads" / f"{name.decode()}.part"
    call("webkit_download_set_destination", download, part.as_uri())
    connect(download, "finished", lambda _: part.rename(part.with_suffix("")))
    return True


def start_download(_, download):
    connect(download, "decide-destination", place_download, c_char_p, returns=c_int)


def main():
    call("gtk_init", None, None)
    context = call("webkit_web_context_new")
    call("webkit_web_context_set_automation_allowed", context, 1)
    connect(context, "automation-started", start_session, c_void_p)
    connect(context, "download-started", start_download, c_void_p)
    call("gtk_main")


if __name__ == "__main__":
    main()
