"""Tests in a real browser.

Whatever its flags, Chromium looks for a route to a public DNS server. So the browser, its driver
and the server run as a script, in a network namespace that has only loopback. The script is started
once, and is sent the name of each test, which it runs on a `Site` with an empty catalog.
"""

import importlib
import json
import os
import socket
import subprocess
import sys
import threading
import traceback
from contextlib import ExitStack, contextmanager
from pathlib import Path

import uvicorn
from selenium import webdriver
from selenium.common import WebDriverException
from selenium.webdriver.common.by import By

from parityforge.db.catalog import Catalog, store_of
from parityforge.db.journal import Journal
from parityforge.web.app import create_app
from parityforge.web.service import Service
from parityforge.workers.background import Launcher
from tests.support.outside import isolated, program
from tests.support.processes import until

FLAGS = [
    *("--headless", "--no-sandbox", "--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-sync", "--disable-background-networking", "--disable-component-update"),
    *("--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
]
CUT_OFF = """
const edge = document.documentElement.clientWidth;
return [...document.querySelectorAll("body *")]
    .filter(e => e.getBoundingClientRect().right > edge + 1
        || e.matches("td, th, pre, main") && e.scrollWidth > e.clientWidth + 1)
    .map(e => e.outerHTML.slice(0, 80));
"""
PATIENCE = 120


class Site:
    """A catalog, a server for it on a port of its own, and the browser."""

    def __init__(self, browser, folder):
        self.browser, self.folder = browser, Path(folder)
        self.catalog = Catalog(self.folder / "catalog.db")
        self._port, self._server, self._held = 0, None, ExitStack()
        downloads = {"behavior": "allow", "downloadPath": str(folder)}
        browser.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
        self.serve()

    def serve(self, token="secret", read_only=False):
        """Start the server, or start it again at the same address."""
        self.stop()
        listener = socket.create_server(("127.0.0.1", self._port))
        self._port = listener.getsockname()[1]
        launcher = None if read_only else Launcher(self.catalog, "inline")
        app = create_app(Service(self.catalog, launcher, token))
        self._server = uvicorn.Server(uvicorn.Config(app, log_level="error", lifespan="off"))
        self._thread = threading.Thread(target=self._server.run, args=([listener],))
        self._thread.start()

    def stop(self):
        if self._server:
            until(lambda: self._server.started)
            self._server.should_exit = True
            self._thread.join()
            self._server = None

    def close(self):
        self.browser.get("about:blank")
        self.stop()
        for run in self.catalog.runs():
            if run.state == "running":
                self.catalog.cancel(run.number, wait=0)
        self._held.close()
        self.catalog.close()

    def hold(self, spec, number=None):
        """The journal of a run that is first in the queue and never works, so later ones wait."""
        store, plan = store_of(self.catalog), spec.plan()
        if number is None:
            journal = Journal.begin(store, spec, plan)
        else:
            journal = Journal.take_over(store, number, spec, plan)
        self._held.enter_context(journal).enqueue(os.getpid())
        return journal

    def open(self, address):
        self.browser.get(f"http://127.0.0.1:{self._port}{address}")

    def log_in(self, token="secret"):
        self.open(f"/records#token={token}")
        self.see("The token is kept")

    @property
    def address(self):
        return self.browser.current_url.partition(f":{self._port}")[2]

    @property
    def text(self):
        """What can be seen of the page."""
        try:
            return " ".join(self.browser.execute_script("return document.body.innerText").split())
        except WebDriverException:  # The page is being replaced.
            return ""

    def see(self, words):
        until(lambda: words in self.text, PATIENCE)

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def fill(self, within="main", **values):
        for name, value in values.items():
            field = self.find(f"{within} [name={name}]")
            field.clear()
            field.send_keys(str(value))

    def control(self, words, within="main"):
        """The button or link with this text."""
        path = f".//*[self::a or self::button or self::summary][normalize-space()='{words}']"
        return self.find(within).find_element(By.XPATH, path)

    @contextmanager
    def leaving(self):
        """Wait until what is done in the block has loaded another page."""
        self.browser.execute_script("window.isOld = true")
        yield
        is_new = "return !window.isOld && document.readyState == 'complete'"
        until(lambda: self.text and self.browser.execute_script(is_new), PATIENCE)

    def press(self, words, within="main"):
        with self.leaving():
            self.control(words, within).click()

    def download(self, words, suffix):
        """The text of the file behind a link."""
        self.control(words).click()
        files = until(lambda: [f for f in self.folder.glob(f"*{suffix}") if f.stat().st_size])
        return files[0].read_text()

    def set_width(self, width, height=900):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def assert_nothing_is_cut_off(self):
        for width in (390, 1280):
            self.set_width(width)
            cut = self.browser.execute_script(CUT_OFF)
            assert not cut, (width, cut)


def in_browser(steps):
    """Make a test of a function that takes a `Site`. Its module has a fixture ``script``."""

    def test(script, tmp_path):
        print(json.dumps([steps.__name__, str(tmp_path)]), file=script.stdin, flush=True)
        failure = json.loads(script.stdout.readline())
        assert not failure, failure

    test.steps = steps
    return test


@contextmanager
def browser_script(module, folder):
    """The process that runs the tests of a module."""
    programs = program("chromium", "chromium"), program("chromedriver", "chromium-driver")
    command = [*isolated(), sys.executable, "-m", __name__, module, *programs, folder]
    environment = os.environ | {"no_proxy": "localhost,127.0.0.1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=environment, **pipes) as process:
        yield process


def open_browser(chromium, chromedriver, folder):
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in [*FLAGS, f"--user-data-dir={folder}/profile"]:
        options.add_argument(flag)
    # With the driver's path given, Selenium does not go looking for one to download.
    return webdriver.Chrome(options, webdriver.ChromeService(chromedriver))


def _run_tests(module, *programs_and_folder):
    tests = importlib.import_module(module)
    with open_browser(*programs_and_folder) as browser:
        for name, folder in map(json.loads, sys.stdin):
            site, failure = Site(browser, folder), ""
            try:
                getattr(tests, name).steps(site)
            except Exception:
                failure = f"{traceback.format_exc()}\nAt {site.address}: {site.text[:2000]}"
            finally:
                site.close()
            print(json.dumps(failure), flush=True)


if __name__ == "__main__":
    _run_tests(*sys.argv[1:])
