//! A recursion where there are few rows.

use super::driver::Driver;

/// The step of `fib.ejvm` at which main, fib(6), fib(4) and fib(2) are on the stack.
const FOUR_DEEP: &str = ":goto 24";

/// A method that calls itself without end, with its argument waiting in each frame.
const ENDLESS: &str = ".program Deep\n.method main()\nBIPUSH 1\nINVOKEVIRTUAL up\nRETURN\n.end-method\n\
    .method up(n)\nILOAD n\nILOAD n\nBIPUSH 1\nIADD\nINVOKEVIRTUAL up\nIRETURN\n.end-method\n";

/// In `up`, which has just been called, at this depth.
fn at_depth(depth: usize) -> Driver {
    let mut driver = Driver::text("deep.ejvm", ENDLESS);
    driver.keys(&format!(":when depth == {depth}"));
    driver
}

#[test]
fn the_smallest_screen_has_a_line_for_each_of_four_frames() {
    let mut driver = Driver::sample("ejvm/fib.ejvm").sized(40, 12);
    driver.keys("p").keys(FOUR_DEEP);
    driver.shows("fib(n=2) [↑2 ↑*-2]").shows("fib(n=4)");
    driver.shows("fib(n=6)").shows("main()").shows("▶27");
}

#[test]
fn three_frames_and_the_next_line_show_under_a_caption() {
    for words in [1, 10, 20, 28] {
        let mut driver = at_depth(9).sized(40, 12);
        driver.keys(&format!(
            "p|:mark here {}|Left|Right",
            "word ".repeat(words)
        ));
        driver.shows("up(n=8)").shows("up(n=7) [7]");
        driver.shows("up(n=6) [6]").shows("▶ 8");
    }
}

#[test]
fn no_frame_is_hidden_while_another_has_two_lines() {
    for (width, height) in [(40, 12), (60, 16), (80, 24)] {
        for depth in 2..24 {
            let screen = at_depth(depth).sized(width, height).keys("p").screen();
            let lines = screen.matches("up(n=").count();
            if lines < depth - 1 {
                assert!(!screen.contains('▌'), "{screen}");
                let tells = screen.contains(&format!("of {depth} frames"));
                assert!(tells || screen.contains("more frames"), "{screen}");
            }
        }
    }
}

#[test]
fn waiting_values_are_kept_before_the_place_of_the_call() {
    let text = ENDLESS.replace("up", "a_long_name_for_it");
    let mut driver = Driver::text("deep.ejvm", &text).sized(60, 12);
    driver.keys("p|:when depth == 9");
    driver.shows("a_long_name_for_it(n=7) [7]");
}

#[test]
fn preambles_fold_on_a_key_and_on_a_command() {
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    driver.keys(FOUR_DEEP).shows("▌preamble");
    driver.keys("P").lacks("▌preamble").shows("4 n");
    driver.keys("Right").lacks("▌preamble");
    driver.keys(":unfold").shows("▌preamble");
}

#[test]
fn the_cursor_passes_over_folded_preambles() {
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    driver.keys(FOUR_DEEP).keys("Tab|Down|Down|Down|Down|:fold");
    for _ in 0..20 {
        driver.keys("Down").lacks("oldFP");
    }
    driver.shows("main()");
}

#[test]
fn an_empty_output_gives_up_its_rows() {
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    driver.keys(FOUR_DEEP).shows("── Output").lacks("╭─ Output");
    driver.keys("p").lacks("Output");
    driver.keys("c").shows("Output");
    driver.keys(FOUR_DEEP).lacks("Output");
}
