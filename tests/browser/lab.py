"""Real JupyterLab on a loopback port, driven through Chromium."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import sync_playwright

PATIENCE_MS = 180_000
SETTINGS = {
    # Every cell must be in the page, not only those in view.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}
OPTIONS = [
    "--ip=127.0.0.1",
    "--ServerApp.port_retries=0",
    "--no-browser",
    "--allow-root",
    "--expose-app-in-browser",
    "--LabApp.extension_manager=readonly",  # the default one calls a package index
]
FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")


@contextmanager
def serve(folder):
    """Serve `folder`, with none of the user's own settings. Yields the address and the token."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        for plugin, values in SETTINGS.items():
            path = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps(values))
        environment = os.environ | {
            "JUPYTER_TOKEN": token,
            "JUPYTER_CONFIG_DIR": str(home / "config"),
            "JUPYTER_DATA_DIR": str(home / "data"),
            "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
            "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
            "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        }
        command = [sys.executable, "-m", "jupyterlab", f"--port={port}", *OPTIONS]
        log = home / "server.log"
        with log.open("w") as output:
            server = subprocess.Popen(
                command, cwd=folder, env=environment, stdout=output, stderr=output
            )
        try:
            _await_port(port, server, log)
            yield f"http://127.0.0.1:{port}", token
        finally:
            server.terminate()
            try:
                server.wait(30)
            except subprocess.TimeoutExpired:
                server.kill()


def _await_port(port, server, log):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")


@contextmanager
def chromium():
    """The browser named by $CHROMIUM, else one on the PATH, else Playwright's own."""
    names = (os.environ.get("CHROMIUM", ""), "chromium", "google-chrome", "chromium-browser")
    path = next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=path, args=["--disable-gpu", "--disable-quic"]
        )
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def opened(browser, server, name, width=1100, height=1000):
    """The notebook `name` in a new tab with a ready kernel, which is stopped afterwards."""
    address, token = server
    page = browser.new_page(viewport={"width": width, "height": height})
    page.set_default_timeout(PATIENCE_MS)
    try:
        page.goto(f"{address}/lab/tree/{name}?reset&token={token}")
        notebook = Notebook(page)
        yield notebook
        page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    finally:
        page.close()


class Notebook:
    def __init__(self, page):
        self.page = page
        page.wait_for_function(
            """() => {
                const session = window.jupyterapp?.shell.currentWidget?.sessionContext;
                return session?.isReady && session.session?.kernel?.connectionStatus == "connected";
            }"""
        )
        page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())")
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.session.kernel.info")

    def command(self, name):
        self.page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)

    def run_all(self):
        """Run every cell, wait for the widgets, and unfold the solutions."""
        self.command("notebook:run-all-cells")
        self.settle()
        self.page.evaluate(
            "document.querySelectorAll('.jp-Notebook details').forEach(d => d.open = true)"
        )
        self.settle()

    def settle(self, quiet_ms=700):
        """Wait until the kernel is not busy and the notebook has stopped changing."""
        self.page.evaluate(
            """async ([quiet, patience]) => {
                const panel = jupyterapp.shell.currentWidget;
                const start = performance.now();
                let changed = start;
                const watcher = new MutationObserver(() => { changed = performance.now(); });
                watcher.observe(panel.content.node, {
                    subtree: true, childList: true, attributeFilter: ["src"],
                });
                while (performance.now() - changed < quiet) {
                    if (performance.now() - start > patience) throw Error("it never settled");
                    await new Promise(resume => setTimeout(resume, 50));
                    const running = [...panel.node.querySelectorAll(".jp-InputPrompt")]
                        .some(prompt => prompt.textContent.includes("*"));
                    if (running || panel.sessionContext.session.kernel.status == "busy")
                        changed = performance.now();
                }
                watcher.disconnect();
            }""",
            [quiet_ms, PATIENCE_MS],
        )

    def faults(self):
        """Everything on the page that a reader should never see, one line each."""
        return self.page.evaluate(FAULTS)

    def drag(self, slider, *fractions, steps=10):
        """Drag the handle of `slider` through positions from 0 (its left end) to 1 (its right)."""
        slider.locator(".noUi-handle").hover()
        track = slider.locator(".noUi-base").bounding_box()
        self.page.mouse.down()
        for fraction in fractions:
            across = track["x"] + fraction * track["width"]
            self.page.mouse.move(across, track["y"] + track["height"] / 2, steps=steps)
        self.page.mouse.up()

    def timed_drag(self, panel, slider, *fractions):
        """Drag as fast as the browser allows, and count the pictures that `panel` shows."""
        panel.locator("img").evaluate(
            """image => {
                window.watcher?.disconnect();
                const log = (window.dragLog = { frames: [] });
                window.watcher = new MutationObserver(() => log.frames.push(performance.now()));
                watcher.observe(image, { attributeFilter: ["src"] });
                for (const event of ["pointerdown", "pointerup"])
                    addEventListener(event, () => { log[event] = performance.now(); }, true);
            }"""
        )
        self.drag(slider, *fractions, steps=20)
        self.settle()
        log = self.page.evaluate("dragLog")
        return {
            "frames": len(log["frames"]),
            "seconds": (log["pointerup"] - log["pointerdown"]) / 1000,
            "late_frames": sum(time > log["pointerup"] for time in log["frames"]),
            "lag_ms": max(0, log["frames"][-1] - log["pointerup"]),
        }


def slider(panel, label):
    return panel.locator(f'.widget-slider:has(> label:text-is("{label}"))')


def picture(panel):
    """The bytes of the image that `panel` shows."""
    fetch = "async image => [...new Uint8Array(await (await fetch(image.src)).arrayBuffer())]"
    return bytes(panel.locator("img").first.evaluate(fetch))


def notebook_of(path, *code, markdown=()):
    cells = [*map(nbformat.v4.new_markdown_cell, markdown), *map(nbformat.v4.new_code_cell, code)]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)
