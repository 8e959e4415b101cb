"""Drives exported pages in Chromium: python3 tests/browser/page.py target/debug/stackstep"""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from webdriver import END, ENTER, ESCAPE, HOME, LEFT, PAGE_DOWN, PAGE_UP, RIGHT, Browser

BINARY = Path(sys.argv.pop(1)).resolve()
SAMPLES = Path(__file__).resolve().parents[2] / "samples"
FIB = SAMPLES / "ejvm/fib.ejvm"

LESSON = [
    "mark intro How a call works.",
    "goto 2",
    "mark frame A new frame.",
    "view stack hex",
    "mark again The same, in hex.",
    "view source decimal",
    "goto 5",
    "ask branch Is n above 1?",
    "goto 24",
    "ask sum What will IADD push?",
    "goto 31",
    "view calls",
    "mark base The base case.",
    "goto 0",
]


def setUpModule():
    global browser, folder
    scratch = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(scratch.cleanup)
    folder = Path(scratch.name)
    browser = Browser()
    unittest.addModuleCleanup(browser.close)


def stackstep(*words):
    command = [BINARY, *map(str, words)]
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def script(program, commands, *flags):
    return stackstep("script", program, *flags, *(word for command in commands for word in ("-e", command)))


def show(address=""):
    browser.open((folder / "page.html").as_uri() + address)


def show_program(program, *flags):
    stackstep("export", program, "-o", "page.html", *flags)
    show()


def show_lesson(address="", program=FIB, commands=LESSON):
    script(program, [*commands, "export page.html"])
    show(address)


def step():
    return int(browser.text("#step").replace(",", ""))


def next_line():
    return browser.evaluate("+document.querySelector('#pane-source .here').dataset.number")


class Page(unittest.TestCase):
    def setUp(self):
        browser.emulate(1280, 720)

    def tearDown(self):
        self.assertEqual(browser.complaints(), [])

    def assert_fits(self):
        overflow = "[document.documentElement.scrollWidth - innerWidth, document.documentElement.scrollHeight - innerHeight]"
        self.assertEqual(browser.evaluate(overflow), [0, 0])
        for selector in ["#pane-source .here", "#pane-stack summary", "#forward", "#slider"]:
            is_uncovered = f"""(element => {{
                const box = element.getBoundingClientRect();
                return element.contains(document.elementFromPoint(box.x + 20, box.y + box.height / 2));
            }})(document.querySelector('{selector}'))"""
            self.assertTrue(browser.evaluate(is_uncovered), selector)

    def test_keys_and_buttons_step_both_ways(self):
        show_program(FIB)
        browser.press(RIGHT * 3 + LEFT)
        self.assertEqual((step(), next_line()), (2, 19))
        self.assertIn("fib(n=6)", browser.text("#pane-stack"))
        browser.click("#forward")
        browser.click("#forward")
        browser.click("#back")
        self.assertEqual(step(), 3)
        browser.press(END + RIGHT)
        self.assertEqual((step(), browser.text("#pane-output")), (254, "8"))
        browser.press(HOME + LEFT)
        self.assertEqual((step(), browser.text("#pane-output")), (0, ""))

    def test_every_machine_is_on_the_line_that_the_debugger_is_on(self):
        programs = ["ejvm/gcd.ejvm", "ewvm/power.vm", "jas/stars.jas", "javm/rotations.javm", "rstack/digits.smp"]
        for program, words in [*((name, []) for name in programs), ("ijvm/triangle.j", ["3"]), ("mic1/max.stackstep", [])]:
            with self.subTest(program):
                state = json.loads(script(SAMPLES / program, ["goto 7"], *words, "--json"))
                show_program(SAMPLES / program, *words, "--goto", 6)
                browser.press(RIGHT)
                self.assertEqual((step(), next_line()), (7, state["line"]))
                browser.press(END)

    def test_dragging_moves_along_the_run(self):
        show_program(FIB)
        browser.drag("#slider", 0.1, 0.5)
        self.assertAlmostEqual(step(), 127, delta=2)
        self.assertEqual(browser.evaluate("location.hash"), f"#step={step()}")

    def test_the_step_is_in_the_address(self):
        show_lesson("#step=31")
        self.assertEqual(step(), 31)
        browser.press(LEFT)
        self.assertEqual(browser.evaluate("location.hash"), "#step=30")
        for address, expected in [("#mark=sum", 24), ("#step=99999", 254), ("#step=-3", 0), ("#%zz", 0)]:
            show(address)
            self.assertEqual(step(), expected, address)

    def test_a_range_says_where_it_ends(self):
        show_program(FIB, "--steps", "100..120")
        self.assertEqual(step(), 100)
        browser.press(END)
        self.assertEqual(step(), 120)
        self.assertIn("The run goes on", browser.text("#narration"))

    def test_marks_show_in_turn_with_their_views(self):
        show_lesson()
        browser.click("#next-mark")
        self.assertEqual((step(), browser.text("#caption")), (2, "A new frame."))
        self.assertNotIn("0x6", browser.text("#pane-stack .vstack"))
        browser.press("]")
        self.assertEqual((step(), browser.text("#caption")), (2, "The same, in hex."))
        self.assertIn("0x6", browser.text("#pane-stack .vstack"))
        self.assertEqual(browser.evaluate("location.hash"), "#step=2&mark=again")
        browser.press(RIGHT)
        self.assertEqual(browser.text("#caption"), "The same, in hex.")
        browser.press(ESCAPE)
        self.assertEqual(browser.text("#caption"), "")
        browser.press("[[")
        self.assertEqual(browser.text("#caption"), "A new frame.")

    def test_a_clicker_goes_back_the_way_it_came(self):
        show_lesson()
        for key, stops in [(PAGE_DOWN, [2, 2, 5, 6, 24, 25, 31, 254]), (PAGE_UP, [31, 25, 24, 6, 5, 2, 2, 0])]:
            for stop in stops:
                browser.press(key)
                self.assertEqual(step(), stop)

    def test_a_question_hides_its_answer_and_counts_the_first_try(self):
        show_lesson("#step=23")
        browser.press(RIGHT)
        self.assertIn("What will IADD push?", browser.text("#narration"))
        self.assertNotIn("(-2) = 0", browser.text("body"))
        self.assertNotIn("→ 8", browser.text("body"))
        browser.press("zero" + ENTER)
        self.assertEqual((step(), browser.text("#complaint")), (24, "Type a number."))
        browser.press("\ue003" * 4 + "4" + ENTER)
        self.assertEqual(step(), 25)
        self.assertRegex(browser.text("#verdict"), r"^Wrong: it is 0, not 4\. IADD .* = 0$")
        browser.press(LEFT + "0x0" + ENTER)
        self.assertRegex(browser.text("#verdict"), r"^Right: 0\..*only a first try counts")
        browser.press("[[Yes")
        browser.click("#check")
        self.assertRegex(browser.text("#verdict"), r"^Right: yes\.")
        browser.press(END)
        self.assertEqual(browser.text("#score"), "Score: 1 of 2 right at the first try.")

    def test_answers_are_judged_as_in_the_debugger(self):
        cases = [
            ("a.vm", "start\npushf 2.0\npushf 3.0\nfdiv\nstop", 3, ["0.67", "0.66", "0.7", "0.68", ".6667"]),
            ("a.vm", 'start\npushs "a"\npushs "b"\nconcat\nstop', 3, ["ba", '"ba"', "ab", "BA"]),
            ("a.jas", ".main\nBIPUSH 1\nBIPUSH 2\nISUB\nHALT\n.end-main", 2, ["-1", "0xFFFFFFFF", "0xFF", "-1.0", "'a'"]),
        ]
        for name, text, asked_at, answers in cases:
            (folder / name).write_text(text)
            asking = [f"goto {asked_at}", "ask q Well?"]
            show_lesson(program=name, commands=asking)
            for answer in answers:
                with self.subTest(answer):
                    is_right = "Right: " in script(name, [*asking, f"answer {answer}"])
                    browser.click("#answer")
                    browser.press(answer + ENTER)
                    self.assertEqual(browser.text("#verdict").split(":")[0], "Right" if is_right else "Wrong")
                    browser.press(LEFT)

    def test_a_fault_that_is_asked_about_shows_once_the_step_is_tried(self):
        (folder / "a.vm").write_text("start\npushi 1\npushi 0\ndiv\nstop")
        show_lesson(program="a.vm", commands=["goto 3", "ask q What now?"])
        self.assertNotIn("fault", browser.text("body").lower())
        browser.press(RIGHT)
        self.assertIn("Fault at line 4", browser.text("#sentence"))

    def test_it_fits_a_phone(self):
        for width, height in [(320, 568), (390, 750), (740, 360)]:
            with self.subTest(width):
                browser.emulate(width, height)
                show_lesson("#mark=sum")
                self.assert_fits()

    def test_it_works_in_a_sandboxed_iframe(self):
        show_lesson()
        frame = '<iframe src="page.html#step=24" sandbox="allow-scripts" width="640" height="420"></iframe>'
        (folder / "course.html").write_text(f"<!DOCTYPE html>{frame}")
        browser.open((folder / "course.html").as_uri())
        browser.enter_frame(0)
        self.assert_fits()
        browser.click("#answer")
        browser.press("0" + ENTER)
        self.assertRegex(browser.text("#verdict"), "^Right")

    def test_source_can_be_selected_without_its_line_numbers(self):
        show_program(FIB)
        browser.drag("#pane-source .here", 0.02, 0.95)
        self.assertEqual(browser.evaluate("getSelection().toString()").strip(), "BIPUSH 6        ; the argument")

    def test_colours_follow_the_reader_unless_a_theme_is_given(self):
        for setting, flags, expected in [("light", [], "light"), ("dark", [], "dark"), ("dark", ["--theme", "light"], "light")]:
            browser.emulate(800, 600, setting)
            show_program(FIB, *flags)
            self.assertEqual(browser.evaluate("getComputedStyle(document.body).colorScheme"), expected)

    def test_a_programs_text_stays_text(self):
        markup = "</script><!--<script>document.title='x'</script><img src=x>&amp;漢字"
        name = "<img src=x><!--&lt;.vm"
        (folder / name).write_text(f'start // {markup}\x1b[2J\npushs "{markup}\x07"\nwrites\nstop', encoding="utf-8")
        show_lesson(program=name, commands=["continue", f"mark <b> {markup}\u202e"])
        self.assertIn(markup + "␛[2J", browser.text("#pane-source"))
        self.assertEqual(browser.text("#pane-output"), markup + "␇")
        self.assertEqual(browser.text("#caption"), markup + "\ufffd")
        self.assertEqual(browser.text("#title"), name)
        self.assertEqual(browser.evaluate("[document.title, document.images.length]"), [f"{name} · stackstep", 0])


if __name__ == "__main__":
    unittest.main()
