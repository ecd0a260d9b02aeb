"""Headless Chromium, and a JupyterLab of our own for it to look at."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import time
from urllib.parse import urlsplit

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
CHROMIUM = os.environ.get("TSPKIT_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)
# Chromium draws its own toolbar as web pages, even when headless, which doubles the cost of a tab.
TOOLBAR = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIReloadButton,InitialWebUI"
NEEDLESS = "SpareRendererForSitePerProcess,BackForwardCache,PaintHolding,MediaRouter"
FLAGS = [
    f"--disable-features={TOOLBAR},{NEEDLESS}",
    "--disable-gpu",
    "--disable-site-isolation-trials",
]
# No other host can be found. Blocking each request instead would turn off the browser's caches.
FLAGS += ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
# A transparent page is laid out and takes clicks as usual, but is not painted.
UNPAINTED = """{ const sheet = new CSSStyleSheet();
  sheet.replaceSync("@media screen { html { opacity: 0 } }");
  document.adoptedStyleSheets = [sheet] }"""
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}


@contextlib.contextmanager
def launched():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser
        browser.close()


@contextlib.contextmanager
def offline_page(browser, width=1280, height=720, painted=True, **context):
    """A page whose outside requests are blocked and listed in `outside`; `errors` has its crashes."""
    context |= {"viewport": {"width": width, "height": height}, "reduced_motion": "reduce"}
    page = browser.new_context(**context).new_page()
    page.set_default_timeout(60_000)
    page.outside, page.errors = [], []

    def note(request):
        if urlsplit(request.url).hostname not in (None, "127.0.0.1"):
            page.outside.append(request.url)

    if not painted:
        page.add_init_script(UNPAINTED)
    page.context.on("request", note)
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    yield page
    page.context.close()


@contextlib.contextmanager
def jupyterlab(scratch, theme="JupyterLab Light", command=(), **environment):
    """`tspkit lab`, or another `command`, in `scratch`. Gives the server's own record of itself."""
    settings = SETTINGS | {"apputils-extension/themes": {"theme": theme}}
    for name, values in settings.items():
        path = scratch / "config/lab/user-settings/@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    folders = {f"JUPYTER_{x.upper()}_DIR": str(scratch / x) for x in ("config", "runtime", "data")}
    command = [sys.executable, *(command or ["-m", "tspkit", "lab", scratch / "course"])]
    command += ["--no-browser", "--allow-root", "--port=0", "--LabApp.expose_app_in_browser=True"]
    command += ["--LabApp.extension_manager=readonly"]
    with open(scratch / "lab.log", "w") as log:
        environment = os.environ | folders | environment
        server = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
    try:
        for _ in range(3000):
            time.sleep(0.2)
            record = "".join(path.read_text() for path in scratch.glob("runtime/jpserver-*.json"))
            if record.endswith("}") or server.poll() is not None:
                break
        assert record, (scratch / "lab.log").read_text()
        yield json.loads(record)
    finally:
        server.terminate()
        server.wait(60)


def command(page, name, **arguments):
    script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
    page.evaluate(script, [name, arguments])


CELLS = "jupyterapp.shell.currentWidget.content.model.sharedModel"
RAN = f"""() => {CELLS}.cells.every((x) => x.cell_type != "code" || !x.source || x.execution_count)
  && jupyterapp.shell.currentWidget.sessionContext.session.kernel.status == "idle" """
GO_TO = """async (source) => { const notebook = jupyterapp.shell.currentWidget.content;
  const k = notebook.widgets.findIndex((x) => x.model.sharedModel.source.includes(source));
  await notebook.scrollToItem((notebook.activeCellIndex = k), "center") }"""


def open_lesson(page, server, name):
    address = f"http://127.0.0.1:{server['port']}/lab/tree/notebooks/{name}"
    page.goto(f"{address}?reset&token={server['token']}")
    page.wait_for_function(
        """name => { const panel = window.jupyterapp?.shell.currentWidget;
        return panel?.title.label == name && panel.sessionContext.session?.kernel?.status == 'idle' }""",
        arg=name.rpartition("/")[2],
    )
    page.evaluate("jupyterapp.shell.collapseLeft()")


def run_lesson(page, server, name):
    open_lesson(page, server, name)
    command(page, "notebook:clear-all-cell-outputs")
    command(page, "notebook:run-all-cells")


MOUNT = """async ([script, json]) => {
  const state = JSON.parse(json);
  const widget = await import(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
  const listeners = {};
  window.pending = Promise.resolve();
  const model = {
    get: (name) => state[name],
    on: (event, listener) => { listeners[event] = listener },
    send: (message) => { pending = pending.then(async () => {
      for (const [name, value] of Object.entries(JSON.parse(await toPython(message)))) {
        state[name] = value;
        listeners[`change:${name}`]?.();
      }
    }) },
  };
  widget.default.render({ model, el: document.querySelector("main") });
}"""


BARE_PAGE = "http://127.0.0.1/a-board"


def mount(page, board, keeping=False):
    """A board on a bare page, with this process for its kernel. `settle(page)` waits for it."""

    def receive(message):
        changed = {}
        page.board.observe(note := lambda change: changed.update({change.name: change.new}))
        page.board.act(**message)
        page.board.unobserve(note)
        return json.dumps(changed)

    if not hasattr(page, "board"):
        page.expose_function("toPython", receive)
    page.board = board
    page.set_default_timeout(20_000)
    markup = (
        f'<html lang="en"><meta charset="utf-8"><title>A board</title><style>{board._css}</style>'
        '<meta name="viewport" content="width=device-width"><main></main>'
    )
    # A blank page may store nothing. This address is answered here, and never asked for.
    page.route(BARE_PAGE, lambda route: route.fulfill(body=markup, content_type="text/html"))
    page.goto(BARE_PAGE)
    page.unroute(BARE_PAGE)
    if not keeping:
        page.evaluate("localStorage.clear()")
    page.evaluate(MOUNT, [board._esm, json.dumps({"view": board.view, "ahead": board.ahead or {}})])
    settle(page)
    return page.locator(".tspkit-board")


SETTLE = """async () => {
  const { stepper } = document.querySelector(".tspkit-board").board;
  while (stepper.untold) await new Promise((done) => setTimeout(done, 20));
  await pending }"""


def settle(page):
    page.evaluate(SETTLE)


def locate(page, token):
    kind, _, value = token.partition(":")
    if kind == "button":
        return page.locator(f"button:text-is({json.dumps(value, ensure_ascii=False)}):visible")
    return page.locator(
        f'[data-cell="{value}"]' if kind == "cell" else f'[data-pick="{token}"]'
    ).first


def click(page, *tokens):
    for token in tokens:
        locate(page, token).click()
        settle(page)


def open_deck(page, path, query=""):
    page.goto(path.as_uri() + query)
    page.wait_for_selector("body[data-ready]")


UNSET_MATHS = r"""() => { const copy = document.body.cloneNode(true);
  copy.querySelectorAll("pre, code, script, mjx-container, .mathjax_ignore, style")
    .forEach((x) => x.remove());
  return copy.textContent.match(/.{0,30}(\$|\\[a-z]{2,}).{0,30}/g) }"""


def assert_whole(page):
    """Nothing was fetched or crashed, every formula is set, and every picture is there."""
    assert (page.outside, page.errors) == ([], [])
    assert page.evaluate(UNSET_MATHS) is None
    assert page.locator("[data-mjx-error]").count() == 0
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth)")
