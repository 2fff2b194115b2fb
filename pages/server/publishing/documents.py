"""An edition as files: a page of HTML at each path beside its packs, or all of it in one file."""

from html import escape
from urllib.parse import quote

from pages.server.application import ASSETS
from pages.server.publishing.earlier_links import with_moved
from pages.server.publishing.edition import Edition
from pages.server.shell import TITLE
from pages.server.site import PAGES

PACKS = "packs"

_DOCUMENT = """<!DOCTYPE html>
<html lang="en" {attributes}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; connect-src 'self' data:; \
img-src data: blob:; style-src 'unsafe-inline'; \
script-src 'unsafe-inline' 'unsafe-eval' blob:{hosts}">
<title>{title}</title>
<link rel="icon" type="image/svg+xml" href="data:image/svg+xml,{icon}">
</head>
<body>
<noscript>This dashboard needs JavaScript.</noscript>
<div id="react-entry-point"><p style="margin: 2rem; font-family: sans-serif">Loading…</p></div>
<script>
window.packs = {{}};
{packs}
{boot}</script>
</body>
</html>
"""


def _document(title: str, packs: str = "", **data: str) -> str:
    return _DOCUMENT.format(
        attributes=" ".join(f'data-{name}="{escape(value)}"' for name, value in data.items()),
        title=escape(f"{title} · {TITLE}"),
        icon=quote((ASSETS / "icon.svg").read_text("utf-8").strip()),
        hosts="" if packs else " *",  # a host may redirect a script to any other
        packs=packs,
        boot=(ASSETS / "js/boot.js").read_text("utf-8"),
    )


def as_site(edition: Edition) -> dict[str, bytes]:
    """By each file's path. The pages come last, since they lead to all the others."""
    scripts, code, index, bare_code = edition.finish()
    files = {f"{PACKS}/{name}.js": source.encode() for name, source in scripts.items()}
    files[f"{PACKS}/{code.partition('/')[0]}.bin"] = bare_code
    for path, shown in with_moved(edition.coverage.paths).items():
        root = "./" if path == "/" else "../"
        page = _document(PAGES[shown].name, root=root, code=code, index=index)
        files[f"{path}/index.html".lstrip("/")] = page.encode()
    return files


def as_one_file(edition: Edition, title: str) -> str:
    scripts, code, index, _ = edition.finish()
    packs, coverage = "\n".join(scripts.values()), edition.coverage
    kind = "page" if coverage.stops else "bare"
    return _document(title, packs, page=coverage.home.path, single=kind, code=code, index=index)
