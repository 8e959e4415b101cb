"""Just enough of the WebDriver protocol to drive a headless Chromium, with nothing to install."""

import base64
import json
import os
import re
import shutil
import subprocess
import tempfile
import urllib.error
import urllib.request
from typing import Any

# The protocol's codes for keys that are no characters.
ENTER, ESCAPE = "\ue007", "\ue00c"
PAGE_UP, PAGE_DOWN, END, HOME = "\ue00e", "\ue00f", "\ue010", "\ue011"
LEFT, RIGHT = "\ue012", "\ue014"

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # The page has to work offline.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


def program(name: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise SystemExit(f"{name} is not on PATH: on Debian, install chromium and chromium-driver")
    return path


class Browser:
    def __init__(self) -> None:
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self.driver = subprocess.Popen([program("chromedriver"), "--port=0"], stdout=subprocess.PIPE, text=True)
        try:
            self.address = f"http://127.0.0.1:{self.port()}/session"
            self.address += "/" + self.send("", {"capabilities": {"alwaysMatch": self.capabilities()}})["sessionId"]
        except BaseException:
            self.driver.terminate()
            raise

    def port(self) -> str:
        assert self.driver.stdout
        for line in self.driver.stdout:
            if started := re.search(r"started successfully on port (\d+)", line):
                return started[1]
        raise RuntimeError("chromedriver didn't start")

    def capabilities(self) -> dict[str, Any]:
        flags = [*FLAGS, f"--user-data-dir={self.profile.name}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            # Chromium refuses to start as root otherwise.
            flags.append("--no-sandbox")
        return {
            "goog:chromeOptions": {"binary": program("chromium"), "args": flags},
            "goog:loggingPrefs": {"browser": "ALL"},
        }

    def close(self) -> None:
        try:
            self.send("", method="DELETE")
        finally:
            self.driver.terminate()
            self.driver.communicate()
            self.profile.cleanup()

    def send(self, path: str, body: dict[str, Any] | None = None, method: str | None = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(self.address + path, data, method=method)
        try:
            with self.opener.open(request, timeout=120) as response:
                return json.load(response)["value"]
        except urllib.error.HTTPError as error:
            raise RuntimeError(json.load(error)["value"]["message"]) from None

    def open(self, url: str) -> None:
        # An address that differs only after its # would not load the page again.
        self.send("/url", {"url": "about:blank"})
        self.send("/url", {"url": url})

    def emulate(self, width: int, height: int, scheme: str = "light") -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        media = {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
        self.send("/goog/cdp/execute", {"cmd": "Emulation.setDeviceMetricsOverride", "params": metrics})
        self.send("/goog/cdp/execute", {"cmd": "Emulation.setEmulatedMedia", "params": media})

    def evaluate(self, expression: str) -> Any:
        return self.send("/execute/sync", {"script": f"return {expression}", "args": []})

    def element(self, selector: str) -> dict[str, str]:
        return self.send("/element", {"using": "css selector", "value": selector})

    def element_path(self, selector: str) -> str:
        (identifier,) = self.element(selector).values()
        return f"/element/{identifier}"

    def text(self, selector: str) -> str:
        """What a reader sees of it: nothing, if it is hidden."""
        return self.send(self.element_path(selector) + "/text")

    def click(self, selector: str) -> None:
        self.send(self.element_path(selector) + "/click", {})

    def press(self, keys: str) -> None:
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.send("/actions", {"actions": [{"type": "key", "id": "keyboard", "actions": strokes}]})

    def drag(self, selector: str, start: float, end: float) -> None:
        """Across an element, between two fractions of its width."""
        width = self.send(self.element_path(selector) + "/rect")["width"]
        origin = self.element(selector)
        first, last = [
            {"type": "pointerMove", "origin": origin, "x": int((fraction - 0.5) * width), "y": 0}
            for fraction in (start, end)
        ]
        moves = [first, {"type": "pointerDown", "button": 0}, last, {"type": "pointerUp", "button": 0}]
        self.send("/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": moves}]})

    def enter_frame(self, index: int) -> None:
        self.send("/frame", {"id": index})

    def complaints(self) -> list[str]:
        """What has gone to the console since the last call: errors, and loads that were refused."""
        return [entry["message"] for entry in self.send("/se/log", {"type": "browser"})]

    def screenshot(self) -> bytes:
        return base64.b64decode(self.send("/screenshot"))
