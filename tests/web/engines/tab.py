"""What a person does with a page, in any browser that Selenium drives."""

import base64

from selenium.common import exceptions
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from web.engines.desktop import listening, singing
from web.engines.processes import until

NOT_YET = (
    exceptions.ElementClickInterceptedException,
    exceptions.ElementNotInteractableException,
    exceptions.StaleElementReferenceException,
)
WATCH = """
window.faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
addEventListener("securitypolicyviolation", (event) => faults.push(event.blockedURI));
"""
DROP = """
const dataTransfer = new DataTransfer();
for (const [name, text] of arguments[0])
  dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
const target = document.elementFromPoint(200, 300);
for (const type of ["dragenter", "dragover", "drop"])
  target.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
"""


class Tab:
    def __init__(self, driver, folder, environment):
        self.driver, self.folder, self.environment = driver, folder, environment
        self.faults = []

    def open(self, path):
        self.driver.get(path.as_uri())
        self.run(WATCH)

    def reload(self):
        """The driver accepts a warning on leaving."""
        self.faults += self.run("return window.faults ?? []")
        self.driver.refresh()
        self.run(WATCH)

    def leave(self):
        self.faults += self.run("return window.faults ?? []")
        self.driver.get("about:blank")

    def open_in_new_tab(self, path):
        """It has the browser's storage, and nothing of this tab's, which stays open behind it."""
        self.faults += self.run("return window.faults ?? []")
        self.driver.switch_to.new_window("tab")
        self.open(path)

    def run(self, script, *arguments):
        """The value that the body of a function returns. A promise is waited for."""
        return self.driver.execute_script(script, *arguments)

    def wait(self, condition, what):
        try:
            return until(condition, what)
        except TimeoutError as error:
            raise AssertionError(f"{error}. The page says:\n{self.text('body')}") from None

    def text(self, selector):
        return self.run("return document.querySelector(arguments[0])?.innerText ?? ''", selector)

    def find(self, selector):
        return self.wait(lambda: self.driver.find_elements(By.CSS_SELECTOR, selector), selector)[0]

    def click(self, selector):
        def attempt():
            try:
                self.find(f"{selector}:enabled:not([aria-disabled=true])").click()
            except NOT_YET:
                return False
            return True

        self.wait(attempt, f"{selector} to take a click")

    def press(self, *chords):
        """Each is a key, or a modifier and a key, as in `Keys.CONTROL + "a"`."""
        actions = ActionChains(self.driver)
        for chord in chords:
            for key in chord:
                actions.key_down(key)
            for key in reversed(chord):
                actions.key_up(key)
        actions.perform()

    def drag(self, start, end):
        actions = ActionChains(self.driver, duration=0)
        mouse = actions.w3c_actions.pointer_action
        middle = [(a + b) / 2 for a, b in zip(start, end, strict=True)]
        mouse.move_to_location(*start).pointer_down()
        mouse.move_to_location(*middle).move_to_location(*end).pointer_up()
        actions.perform()

    def drop(self, *paths):
        """The events of a drop, made in the page, since no driver drags from outside it."""
        self.run(
            DROP, [[path.name, base64.b64encode(path.read_bytes()).decode()] for path in paths]
        )

    def singing(self, recording):
        return singing(recording, self.folder, self.environment)

    def listening(self):
        return listening(self.folder, self.environment)

    def download(self, button, into):
        downloads = self.folder / "downloads"

        def finished():
            # Until then there is a partial file, and in Firefox an empty one that holds the name.
            files = list(downloads.iterdir())
            is_whole = len(files) == 1 and files[0].suffix != ".part"
            return is_whole and files[0].stat().st_size and files[0]

        self.click(button)
        path = self.wait(finished, "a download")
        (kept := into / path.name).write_bytes(path.read_bytes())
        path.unlink()
        return kept
