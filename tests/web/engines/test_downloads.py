"""The other tests rely on getting a download only when the browser has written all of it."""

SIZE = 40_000_000  # bytes, which take long enough to write
PAGE = f"""<!doctype html><button id="get">Get</button><script>
get.onclick = () => Object.assign(document.createElement("a"), {{
  href: URL.createObjectURL(new Blob([new Uint8Array({SIZE})])), download: "large.bin" }}).click();
</script>"""


def test_a_large_download_is_whole(tab, tmp_path):
    (tmp_path / "page.html").write_text(PAGE)
    tab.open(tmp_path / "page.html")
    assert tab.download("#get", tmp_path).stat().st_size == SIZE
