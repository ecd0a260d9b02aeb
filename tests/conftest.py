import importlib.util

import chromium
import pytest
from kinds import EVERYTHING


@pytest.fixture(scope="session")
def browser():
    if not (chromium.CHROMIUM and importlib.util.find_spec("playwright")):
        reason = (
            "No browser was found, so this was not tested. Install Chromium, or set TSPKIT_BROWSER."
        )
        (pytest.fail if EVERYTHING else pytest.skip)(reason)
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
