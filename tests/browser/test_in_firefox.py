"""One whole visit to the live book in Firefox, which geckodriver drives."""

import shutil

import pytest
from kinds import cannot_test
from test_live_book import HUNGARIAN, IS_KEPT_WHOLE, RIGHT_ANSWER
from test_own_problem import TOWNS

FIREFOX = shutil.which("firefox") or shutil.which("firefox-esr")
GECKODRIVER = shutil.which("geckodriver")
PRACTICE = "[data-recipe*=Practice]"


@pytest.fixture
def firefox():
    if not (FIREFOX and GECKODRIVER):
        cannot_test("It needs both Firefox and geckodriver on the PATH.")
    from selenium import webdriver

    options = webdriver.FirefoxOptions()
    options.binary_location = FIREFOX
    options.add_argument("-headless")
    options.set_preference("network.proxy.type", 0)
    options.set_preference("network.dns.disabled", True)  # No other host can be found.
    with webdriver.Firefox(options, webdriver.FirefoxService(GECKODRIVER)) as driver:
        driver.set_window_size(1366, 768)
        yield Visit(driver)


class Visit:
    def __init__(self, driver):
        self.driver = driver

    def until(self, condition):
        from selenium.common.exceptions import StaleElementReferenceException
        from selenium.webdriver.support.wait import WebDriverWait

        redrawn = [StaleElementReferenceException]
        return WebDriverWait(self.driver, 180, 0.2, redrawn).until(lambda _: condition())

    def find(self, selector, words=""):
        """Wait for an element that has these words, and bring it into view."""

        def found():
            for element in self.driver.find_elements("css selector", selector):
                if words in element.get_attribute("textContent"):
                    scroll = "arguments[0].scrollIntoView({ block: 'center', behavior: 'instant' })"
                    self.driver.execute_script(scroll, element)
                    return element
            return None

        return self.until(found)

    def click(self, selector, words=""):
        """By the mouse, since Firefox's own click refuses a part of a drawing."""
        from selenium.webdriver import ActionChains

        ActionChains(self.driver, duration=0).click(self.find(selector, words)).perform()


def test_a_whole_visit(firefox, host):
    from selenium.webdriver import Keys

    driver = firefox.driver
    driver.get(host.address)
    firefox.click("article a", "02 · ")
    firefox.find(PRACTICE)
    firefox.click(f"{PRACTICE} button", "Edit costs")
    firefox.click(f"{PRACTICE} [data-mode=edit] [data-cell='0,2']")
    firefox.find(f"{PRACTICE} [aria-busy=false]")
    driver.switch_to.active_element.send_keys("777", Keys.ENTER)
    firefox.find(f"{PRACTICE} [data-cell='0,2']", "777")
    firefox.click(f"{PRACTICE} button", "Share")
    link = firefox.find(f"{PRACTICE} .tb-link input").get_attribute("value")

    firefox.find(".cell", "new_bound = ...")
    editor = firefox.find(".cm-content", "new_bound = ...")
    editor.click()
    editor.send_keys(Keys.CONTROL, "a")
    editor.send_keys("while True: pass", Keys.SHIFT, Keys.ENTER)
    firefox.find("[role=status]", "Running")
    firefox.click("[data-do=stop]:not([hidden])")
    firefox.find("[role=status]", "Stopped")
    editor.send_keys(Keys.CONTROL, "a")
    editor.send_keys(RIGHT_ANSWER, Keys.SHIFT, Keys.ENTER)
    firefox.find(".live-output", "✓")

    firefox.until(lambda: driver.execute_script(f"return ({IS_KEPT_WHOLE})()"))
    host.is_down = True
    driver.get(link)
    firefox.find("#solve-board [data-cell='0,2']", "777")
    firefox.find("textarea").send_keys(TOWNS.replace("\t", ","))
    firefox.click("button", "Read the text")
    firefox.find("#solve-board", "York")
    driver.get(host.address + HUNGARIAN)
    firefox.find(PRACTICE)
    firefox.click(f"{PRACTICE} .tb-offer:not([hidden]) button", "Bring it back")
    firefox.find(f"{PRACTICE} [data-cell='0,2']", "777")
    firefox.find(".live-done", "✓ 1/5")
