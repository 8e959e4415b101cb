//! How the screen shares out its room.

use super::driver::Driver;

/// The rows on which a box starts.
fn box_tops(screen: &str) -> Vec<usize> {
    let rows = screen.lines().enumerate();
    rows.filter(|(_, row)| row.contains('╭'))
        .map(|(index, _)| index)
        .collect()
}

#[test]
fn a_long_output_gets_the_room_that_the_stack_does_not_need() {
    let text: String = (101..107)
        .map(|number| format!("pushi {number}\nwritei\nwriteln\n"))
        .collect();
    Driver::text("a.vm", &text)
        .keys("c")
        .shows("│101 ")
        .shows("│106 ");
}

#[test]
fn a_number_in_the_output_is_not_split() {
    let text = "pushi -1234567\nwritei\npushs \",\"\nwrites\n".repeat(5);
    let screen = Driver::text("a.vm", &text).keys("c").screen();
    assert!(
        screen.contains("│-1234567,-1234567,-1234567,-1234567,  │"),
        "{screen}"
    );
    assert!(screen.contains("│-1234567,  "), "{screen}");
}

#[test]
fn panes_keep_their_size_when_the_run_goes_back() {
    let mut driver = Driver::sample("ewvm/squares.vm").sized(120, 36);
    driver.keys("c|5|Enter");
    let at_the_end = box_tops(&driver.screen());
    for _ in 0..100 {
        assert_eq!(box_tops(&driver.keys("Left").screen()), at_the_end);
    }
}

#[test]
fn heaps_show_whole_where_there_is_room() {
    let mut driver = Driver::sample("ewvm/squares.vm").sized(120, 36);
    driver.keys("c|5|Enter").shows("4  25").shows("string#4");
}

#[test]
fn an_array_is_in_sight_and_reads_as_its_elements() {
    let text = ".main\n.var\na\n.end-var\nBIPUSH 3\nNEWARRAY\nISTORE a\nHALT\n.end-main\n";
    let mut driver = Driver::text("a.jas", text);
    driver
        .keys("c")
        .shows("╭─ Arrays ─")
        .shows("a array 0 [0 0 0]")
        .lacks("2046820352");
    driver.keys("x").shows("0x7A000000 a");
}

#[test]
fn an_empty_pane_takes_no_room() {
    let mut driver = Driver::sample("ejvm/fib.ejvm").sized(170, 36);
    driver.shows("Output  Constants").lacks("╭─ Constants");
}

#[test]
fn with_no_calls_the_strip_shows_the_height_of_the_stack() {
    let mut driver = Driver::text(
        "a.vm",
        "start\npushi 1\npushi 2\npushi 3\nadd\nadd\nwritei\nstop",
    );
    driver.keys("c").shows("▁▁▂▄▆▄▂▁┃").shows("by stack height");
}

#[test]
fn a_narrow_screen_spends_no_row_on_commonplace_findings() {
    let mut driver = Driver::sample("ewvm/squares.vm");
    driver.keys("c|5|Enter").shows("[!] ");
    driver.sized(40, 12).lacks("[!] ");
}
