"""Check that an installed `credit-cycles` serves every page with its assets.

Run it with the installation's own Python and `-I`, so that nothing comes from the checkout.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import urllib.request
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import quote, urljoin

import pages
from pages.server.site import PAGES

ASSETS = Path(__file__).resolve().parent.parent / "assets"
COMMAND = Path(sys.executable).with_name("credit-cycles")
PATIENCE = 180  # seconds, after which the server is taken to hang

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Links(HTMLParser):
    """The scripts, stylesheets and icons that a page names."""

    def __init__(self, page: str) -> None:
        super().__init__()
        self.found: set[str] = set()
        self.feed(page)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if link := dict(attrs).get({"script": "src", "link": "href"}.get(tag, "")):
            self.found.add(link)


def require(condition: object, failure: str) -> None:
    if not condition:
        sys.exit(f"Installed copy: {failure}")


def fetch(site: str, path: str, *, html: bool = False) -> bytes:
    url = urljoin(site, path)
    require(url.startswith(site), f"{url} is not on the dashboard's own server")
    try:
        with _DIRECT.open(url, timeout=PATIENCE) as response:
            body, kind = response.read(), response.headers.get_content_type()
    except OSError as error:
        sys.exit(f"Installed copy: {path}: {error}")
    # Dash answers a path that it does not know with the index page.
    require(body and (kind == "text/html") == html, f"{path} came back empty, or as {kind}")
    return body


def check_site(site: str) -> None:
    links: set[str] = set()
    for path in PAGES:
        links |= Links(fetch(site, path, html=True).decode()).found
    for link in links:
        fetch(site, link)
    for path in ("_dash-layout", "_dash-dependencies"):
        require(json.loads(fetch(site, path)), f"{path} is empty")

    files = [p for p in ASSETS.rglob("*") if p.is_file() and p.suffix not in (".py", ".pyc")]
    require(PAGES and files, "there are no pages, or no assets")
    for file in files:
        path = "/assets/" + quote(file.relative_to(ASSETS).as_posix())
        require(fetch(site, path) == file.read_bytes(), f"{path} differs from the checkout's")
        # One script starts a published site, and the vendors' are fetched when a PDF is wanted.
        if file.suffix in (".css", ".js") and {"boot.js", "vendor"}.isdisjoint(file.parts):
            require(any(link.startswith(path) for link in links), f"no page loads {path}")
    print(f"Served {len(PAGES)} pages, {len(links)} linked files and {len(files)} assets.")


def main() -> None:
    require(Path(pages.__file__).is_relative_to(sys.prefix), "`pages` came from somewhere else")
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            [COMMAND, "--port", "0", "--no-browser"],
            cwd=folder,
            env=os.environ | {"CREDIT_CYCLES_CACHE": folder, "PYTHONPATH": ""},
            stdout=subprocess.PIPE,
            text=True,
        ) as server,
    ):
        watchdog = threading.Timer(PATIENCE, server.kill)
        watchdog.start()
        try:
            address = re.search(r"http://\S+", server.stdout.readline() if server.stdout else "")
            if address is None:
                sys.exit("Installed copy: the server printed no address")
            check_site(address[0])
        finally:
            server.terminate()
            server.wait()
            watchdog.cancel()
    require(server.returncode == 0, f"the server ended with status {server.returncode}")


if __name__ == "__main__":
    main()
