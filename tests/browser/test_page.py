"""A student's visit to the self-check page. It needs `cargo build`, chromium and chromedriver."""

import os
import unittest
from pathlib import Path

from webdriver import chromium, started

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug/nerode"
CONTROL, ENTER, RIGHT, RELEASE = "\ue009", "\ue007", "\ue014", "\ue000"


class Page(unittest.TestCase):
    def setUp(self):
        self.address = self.enterContext(started([BINARY, "serve", ROOT / "exercises", "--port", "0"], r"(http://\S+)"))
        self.browser = self.enterContext(chromium())
        self.browser.emulate(1400, 900)

    def open(self, exercise, title):
        self.browser.call("/url", {"url": f"{self.address}#{exercise}"})
        self.browser.wait_for("#title", title)

    def test_from_a_wrong_answer_to_a_right_one_and_a_file(self):
        browser = self.browser
        self.open("q1", "zeros")
        browser.type("#answer", "start: e\naccept: e\ne -> o: 0\ne -> e: 1\no -> o: 1")
        browser.click("#check")
        browser.wait_for(".found .word", "00")
        browser.click(".found button")
        browser.wait_for(".state.here text", "e")
        browser.type("#stepper", RIGHT)
        browser.wait_for(".state.here text", "o")
        browser.type("#answer", f"\no -> e: 0{CONTROL}{ENTER}{RELEASE}")
        browser.wait_for(".verdict.correct", "Proved")
        browser.call("/refresh", {})
        browser.wait_for("#progress", "1 of 12 solved")
        self.assertIn("o -> e: 0", browser.script("return document.getElementById('answer').value"))

        self.open("q3", "Third")
        browser.type("#file", str(ROOT / "submissions-example/student-01/q3.jff"))
        browser.wait_for(".verdict.correct")
        browser.wait_for(".diagram", "q3")

    def test_errors_have_their_line_and_markup_stays_text(self):
        browser, name = self.browser, "<img/src/onerror=document.title=1>"
        self.open("q3", "Third")
        browser.type("#answer", "start: p\np -> p: c")
        browser.wait_for("#gutter .error", "2")
        drawing = f'digraph {{ s [shape=point]; s -> p; p [label="{name}"]; p -> p [label=b] }}'
        browser.type("#answer", f"{CONTROL}a{RELEASE}{drawing}")
        browser.click("#check")
        browser.click(".found button")
        browser.wait_for(".steps", name)
        browser.wait_for(".diagram title", name)
        self.assertEqual(browser.script("return document.querySelectorAll('img').length"), 0)

    def test_a_parse_tree_fits_a_phone(self):
        browser = self.browser
        browser.emulate(390, 800, "dark")
        self.open("q6", "As many")
        browser.type("#answer", "S -> aSb | ")
        browser.click("#keys button")
        browser.wait_for(".rules", "S → ε")
        browser.type("#word", f"aabb{ENTER}")
        browser.wait_for(".tree .leaf", "ε")
        self.assertEqual(browser.script("return document.documentElement.scrollWidth"), 390)
