import importlib.util

import chromium
import pytest
import web
from kinds import cannot_test

from tspkit.cli.main import main
from tspkit.publish.live import downloads
from tspkit.views import room


@pytest.fixture(autouse=True)
def leave_the_room():
    """A test that runs a deck's first cell would otherwise change the drawings of all later tests."""
    yield
    room._in_a_room = False


@pytest.fixture(scope="session")
def browser():
    if not (chromium.CHROMIUM and importlib.util.find_spec("playwright")):
        cannot_test("No browser was found. Install Chromium, or set TSPKIT_BROWSER.")
    with chromium.launched() as opened:
        yield opened


@pytest.fixture(scope="session")
def tab(browser):
    with chromium.offline_page(browser, painted=False) as opened:
        yield opened


@pytest.fixture
def page(tab):
    """A blank page that can reach nothing outside this machine. A new tab would take longer."""
    tab.goto("about:blank")
    tab.set_viewport_size({"width": 1280, "height": 720})
    tab.emulate_media(media="null", reduced_motion="reduce")
    tab.errors.clear()
    tab.outside.clear()
    return tab


@pytest.fixture(scope="session")
def expect(browser):
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    return expect


@pytest.fixture(scope="session")
def runtime():
    """Pyodide and the editor, which are fetched into the user's cache the first time."""
    try:
        downloads.packages(print)
    except downloads.Unavailable as cause:
        cannot_test(str(cause))


@pytest.fixture(scope="session")
def live_book(browser, runtime, tmp_path_factory):
    assert main(["book", str(folder := tmp_path_factory.mktemp("book"))]) == 0
    return folder


@pytest.fixture
def host(live_book):
    """Each has a port of its own, so a browser has kept nothing for it."""
    with web.hosting(live_book) as serving:
        yield serving


@pytest.fixture
def reader(browser, host):
    """A new reader's laptop. No test may ask anything of another host, or crash a script."""
    with chromium.offline_page(browser, 1366, 768, painted=False) as opened:
        yield opened
        assert (opened.outside, opened.errors) == ([], [])


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with chromium.jupyterlab(tmp_path_factory.mktemp("lab")) as server:
        yield server
