//! Findings, calls, histories, and the ways to ask why.

use super::driver::Driver;

/// Wraps on line 9, and stores to no purpose on the next.
const WRAPS: &str = ".program W\n.method main()\n.vars\nx\n.end-vars\nBIPUSH 32767\nIINC x 1\nBIPUSH 1\nIADD\nISTORE x\nRETURN\n.end-method\n";

/// Sums 3, 2 and 1 in gp[0], counting in gp[1], and never reaches line 21.
const SUMS: &str = "pushi 0\npushi 3\nstart\nloop: pushg 1\njz done\npushg 0\npushg 1\nadd\nstoreg 0\n\
                    pushg 1\npushi 1\nsub\nstoreg 1\njump loop\ndone: pushg 0\nwritei\npushg 0\njz never\n\
                    stop\n\nnever: stop\n";

#[test]
fn the_end_of_a_run_tells_the_likeliest_finding_and_one_key_goes_through_them() {
    let mut driver = Driver::text("w.ejvm", WRAPS);
    driver.keys("c").shows("[!] line 9: IADD").shows("wraps");
    driver.keys("!").shows("»▶ 9").shows("(1 of");
    driver
        .shows("! next finding")
        .keys("!")
        .shows("(2 of")
        .lacks("Findings");
    driver
        .keys(":findings")
        .shows("[Findings]")
        .keys("Enter")
        .shows("»▶ 9");
    driver.keys("Esc").lacks("Findings");
}

#[test]
fn a_program_with_nothing_odd_has_nothing_said_of_it() {
    let mut driver = Driver::sample("ejvm/hello.ejvm");
    driver.lacks("[!]").keys("c").lacks("[!]");
    driver.keys("!").shows("nothing was odd");
}

#[test]
fn the_warnings_of_check_are_announced() {
    let mut driver = Driver::text("a.vm", "start\nadd\nstop\n");
    driver
        .shows("[!] 1 warning about this program")
        .keys("!")
        .shows("line 2:");
}

#[test]
fn the_call_tree_lights_the_present_and_its_rows_can_be_gone_to() {
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    driver
        .keys("c|Home|T")
        .shows("▶main()")
        .shows("╰─ fib(n=6) → 8");
    driver.keys("Down|Down|Enter").shows("▶   ├─ fib(n=4) → 3");
    driver.click("fib(n=0)").shows("▶   │  │  ├─ fib(n=0) → 0");
    driver.keys("Tab").shows("[Stack]").shows("5 frames");
    driver.keys("T").lacks("Calls");
}

#[test]
fn the_call_tree_grows_as_the_run_is_stepped() {
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    driver
        .keys("T")
        .shows("1 of 1")
        .keys("Right|Right")
        .shows("▶╰─ fib(n=6)")
        .lacks("→ 8");
}

#[test]
fn a_deep_call_stays_legible() {
    let text = ".program Deep\n.method main()\n  INVOKEVIRTUAL main\n  RETURN\n.end-method\n";
    Driver::text("deep.ejvm", text)
        .keys(":goto 500|T")
        .shows("▶500  ")
        .shows("╰─main() │");
}

#[test]
fn a_history_is_of_the_variable_at_the_cursor_or_else_of_all() {
    let mut driver = Driver::text("sums.vm", SUMS);
    driver
        .keys("c|Tab|Down|v")
        .shows("[History]")
        .shows("gp[0]")
        .shows("4 of 4");
    driver.keys("Up|Enter").shows("3 of 4").shows("» ");
    driver
        .keys("Esc|End|v")
        .shows(":history gp[0] gp[1]")
        .keys("Enter")
        .shows("gp[0]  gp[1]");
}

#[test]
fn a_line_can_be_asked_why_it_ran_and_why_not() {
    let mut driver = Driver::text("sums.vm", SUMS);
    driver.keys("c|/start|y").shows("no branch decided");
    driver
        .keys("/add|y")
        .shows("JZ on line 5 decided it")
        .shows("[1] ");
    for key in ["Y", "y"] {
        driver
            .keys("Esc|End|/never:")
            .keys(key)
            .shows("JZ on line 18 decided it");
    }
}

#[test]
fn the_output_that_was_asked_about_stays_in_sight_and_laps_can_be_skipped() {
    let mut driver = Driver::text("sums.vm", SUMS);
    driver
        .keys("c|W")
        .shows("6 is 5 + 1")
        .shows("│6 ")
        .shows("0 skip the laps");
    driver.keys("1").shows("5 is 3 + 2").shows("later prints 6");
    driver
        .keys("0")
        .shows("from PUSHI on line 1")
        .shows("later prints 6");
    driver.keys("Esc").lacks("later prints");
}

#[test]
fn an_answer_brings_its_line_into_view_and_survives_a_step() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver
        .keys("c|Tab|Tab|Enter")
        .shows("-8 is 12 − 20")
        .shows("» 42");
    driver
        .keys("Right")
        .shows("-8 is 12 − 20")
        .shows("BIPUSH pushes 10");
}

#[test]
fn a_heap_cell_can_be_watched_and_a_cell_named() {
    let text = "alloc 2\nstart\npushg 0\npushi 5\nstore 1\npushg 0\npushi 6\nstore 1\nstop\n";
    let mut driver = Driver::text("a.vm", text);
    driver
        .keys(":goto 5|:name gp[0] block")
        .shows("struct#0#0 block");
    driver
        .keys("Tab|Tab|Down|Down|w")
        .shows("watchpoint 1 on struct#0#1");
    driver.keys("c").shows("was 5, and is now 6");
}

#[test]
fn the_cursor_stays_on_a_watched_variable_and_the_message_survives_tab() {
    let mut driver = Driver::text("sums.vm", SUMS);
    driver
        .keys(":goto 3|Tab|Down|w")
        .shows("watchpoint 1 on gp[0]");
    driver
        .keys("c")
        .shows("was 0, and is now 3")
        .keys("Tab|BackTab")
        .shows("was 0, and is now 3");
    driver.keys("Enter").shows("3 is 0 + 3");
}

#[test]
fn after_a_search_n_finds_the_next_match_until_the_run_moves() {
    let mut driver = Driver::text("sums.vm", SUMS);
    driver
        .keys("/storeg")
        .shows("n next match")
        .keys("n|b")
        .shows("breakpoint 1 at line 13");
    driver
        .keys("N|b")
        .shows("breakpoint 2 at line 9")
        .shows("step 0");
    driver.keys("Right|n").shows("step 2");
}

#[test]
fn typing_ahead_after_a_run_offers_to_start_again() {
    let mut driver = Driver::sample("ejvm/double.ejvm");
    driver
        .keys("i")
        .shows(" input>")
        .lacks("new input")
        .keys("21|Enter|c")
        .shows("│42");
    driver
        .keys("i")
        .shows("new input>")
        .keys("50|Enter")
        .shows("step 0")
        .keys("c")
        .shows("│100");
    driver
        .keys("Home|i|7|Tab")
        .lacks("new input")
        .keys("Enter")
        .shows("unread 50⏎7⏎");
}
