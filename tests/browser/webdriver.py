"""Just enough of the WebDriver protocol to use a page in headless Chromium."""

import base64
import contextlib
import json
import os
import re
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ELEMENT = "element-6066-11e4-a52e-4f735466cecf"
QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextlib.contextmanager
def started(command: list[str], announcement: str) -> Iterator[str]:
    """Runs a server, and gives what the pattern's group finds in its output."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield next(found[1] for line in server.stdout or [] if (found := re.search(announcement, line)))
        finally:
            server.terminate()


class Browser:
    def __init__(self, address: str) -> None:
        self.address = address

    def call(self, path: str, body: object = None, method: str | None = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(urllib.request.Request(self.address + path, data, method=method)) as reply:
            return json.load(reply)["value"]

    def script(self, source: str, *arguments: object) -> Any:
        return self.call("/execute/sync", {"script": source, "args": arguments})

    def wait_for(self, selector: str, text: str = "") -> None:
        source = "return [...document.querySelectorAll(arguments[0])].some(e => e.textContent.includes(arguments[1]))"
        for _ in range(600):
            if self.script(source, selector, text):
                return
            time.sleep(0.05)
        raise AssertionError(f"no {selector} with {text!r} in:\n{self.script('return document.body.innerText')}")

    def act(self, selector: str, action: str, body: object) -> None:
        self.wait_for(selector)
        element = self.call("/element", {"using": "css selector", "value": selector})[ELEMENT]
        self.call(f"/element/{element}/{action}", body)

    def click(self, selector: str) -> None:
        self.act(selector, "click", {})

    def type(self, selector: str, text: str) -> None:
        self.act(selector, "value", {"text": text})

    def emulate(self, width: int, height: int, scheme: str = "light") -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
        media = {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
        self.call("/goog/cdp/execute", {"cmd": "Emulation.setDeviceMetricsOverride", "params": metrics})
        self.call("/goog/cdp/execute", {"cmd": "Emulation.setEmulatedMedia", "params": media})

    def screenshot(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.call("/screenshot")))


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    with tempfile.TemporaryDirectory() as profile, started(["chromedriver", "--port=0"], r"successfully on port (\d+)") as port:
        flags = ["--headless", f"--user-data-dir={profile}", *QUIET, *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        driver = Browser(f"http://127.0.0.1:{port}/session")
        session = driver.call("", {"capabilities": {"alwaysMatch": {"goog:chromeOptions": {"args": flags}}}})
        browser = Browser(f"{driver.address}/{session['sessionId']}")
        try:
            yield browser
        finally:
            browser.call("", method="DELETE")
