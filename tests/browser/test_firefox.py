"""One pass through the main tabs in Firefox. Every other test drives Chromium.

Playwright needs a Firefox of its own, so this speaks WebDriver BiDi to the one that users have.
"""

import json
import os
import re
import shutil
import subprocess

import pytest
from websockets.sync.client import connect

from pages.server.site import TABS
from tests.browser.driver import LOOK_INSIDE, SETTLE, SMALL
from tests.commands.support import HUNG

_VISIT = """async (path) => {
    await (SETTLE)();
    document.querySelector(`#sections [data-page="${path}"]`).click();
    await new Promise((resolve) => setTimeout(resolve, 200));
    await (SETTLE)();
    const heights = document.querySelector(".js-plotly-plot").data.flatMap((one) => [...one.y]);
    return JSON.stringify([location.pathname, document.body.dataset.state, heights]);
}""".replace("SETTLE", SETTLE)


class Firefox:
    def __init__(self, socket):
        self._socket, self.errors = socket, []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.tab = {"context": self.send("browsingContext.create", type="tab")["context"]}

    def send(self, method, **params):
        self._socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv(HUNG)))["type"] == "event":
            if message["params"]["level"] == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def evaluate(self, script):
        found = self.send("script.evaluate", expression=script, target=self.tab, awaitPromise=True)
        assert found["type"] == "success", found["exceptionDetails"]["text"]
        return found["result"].get("value")


@pytest.fixture
def firefox(tmp_path):
    path = shutil.which("firefox-esr") or shutil.which("firefox")
    if not (path or os.environ.get("CI")):
        pytest.skip("This test needs Firefox on the PATH.")
    # With no names to look up, Firefox cannot call home.
    (tmp_path / "user.js").write_text('user_pref("network.dns.disabled", true);')
    command = [path, "--headless", "--profile", tmp_path, "--remote-debugging-port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = next(filter(None, (re.search(r"ws://\S+", line) for line in process.stderr)))
            with connect(f"{address[0]}/session", proxy=None) as socket:
                yield Firefox(socket)
        finally:
            process.terminate()


def test_every_main_tab_draws_its_own_chart(firefox, address):
    firefox.send(
        "browsingContext.navigate", url=f"{address}/model?{SMALL}", wait="complete", **firefox.tab
    )
    firefox.evaluate(LOOK_INSIDE)
    drawn = set()
    for page in TABS:
        path, state, heights = json.loads(firefox.evaluate(f"({_VISIT})({page.path!r})"))
        assert (path, state, any(heights)) == (page.path, "done", True)
        drawn.add(tuple(heights))
    assert len(drawn) == len(TABS)
    assert firefox.errors == []
