"""File hosts in miniature. Each has the one habit of a real host that could break a site."""

from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.publish import FileHost


class IIS(FileHost):
    """It has no file whose extension it does not know. Older versions do not know JSON's."""

    KNOWN = ("", ".html", ".js", ".css", ".txt", ".png", ".bin", ".gz", ".zip")

    def send_head(self):
        if Path(urlsplit(self.path).path).suffix not in self.KNOWN:
            return self.send_error(404)
        return super().send_head()


class Apache(FileHost):
    """With mod_mime_magic, it knows gzip by its first bytes, and has the browser unpack it."""

    def end_headers(self):
        file = Path(self.translate_path(self.path))
        if file.is_file() and file.read_bytes().startswith(b"\x1f\x8b"):
            self.send_header("Content-Encoding", "gzip")
        super().end_headers()


class Canvas(FileHost):
    """It redirects all but pages to another origin, which here is its own port under a name."""

    def send_head(self):
        storage = f"localhost:{self.server.server_port}"
        if self.headers["Host"] == storage or urlsplit(self.path).path.endswith(".html"):
            return super().send_head()
        self.send_response(302)
        self.send_header("Location", f"http://{storage}{self.path}?token=1")
        return self.end_headers()


class S3(FileHost):
    """It has no index for a folder."""

    def send_head(self):
        if Path(self.translate_path(self.path)).is_dir():
            return self.send_error(403)
        return super().send_head()
