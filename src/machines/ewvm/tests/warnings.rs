use std::rc::Rc;

use super::{Run, boot, load};
use crate::machines::ewvm::codes;
use crate::model::{Alerts, Stop, Tape};
use crate::source::ErrorCode;

const NONE: [ErrorCode; 0] = [];

fn lints(text: &str) -> Vec<ErrorCode> {
    load(text)
        .unwrap()
        .lints
        .iter()
        .map(|lint| lint.code)
        .collect()
}

fn load_warnings(text: &str) -> Vec<ErrorCode> {
    let warnings = load(text).unwrap().warnings;
    warnings.iter().map(|warning| warning.code).collect()
}

#[test]
fn a_code_compared_with_a_string_is_warned_of() {
    let direct = "pushs \"k\"|pushi 0|charat|pushs \"k\"|equal|writei";
    assert_eq!(lints(direct), [codes::NUMBER_AGAINST_STRING]);
    assert_eq!(Run::of(direct).warnings(), [codes::NUMBER_AGAINST_STRING]);

    assert_eq!(lints("read pushi 1 equal"), [codes::NUMBER_AGAINST_STRING]);

    let through_variable = "pushi 107 start pushg 0 pushs \"k\" equal";
    assert_eq!(
        Run::of(through_variable).warnings(),
        [codes::NUMBER_AGAINST_STRING]
    );
}

#[test]
fn sound_comparisons_are_not() {
    assert_eq!(lints("read chrcode pushs \"k\" chrcode equal"), NONE);
    assert_eq!(lints("read l: pushi 1 equal"), NONE);
    assert_eq!(lints("pushs \"1\" pushi 1 equal"), NONE);
    // A variable is tested for still being 0.
    assert_eq!(Run::of("read start pushg 0 pushi 0 equal").warnings(), NONE);
}

#[test]
fn dup_2_is_warned_of_where_its_copies_cancel() {
    assert_eq!(
        lints("pushi 9|pushi 4|dup 2|sup|writei"),
        [codes::DUP_FOR_COPY]
    );
    assert_eq!(lints("pushgp pushi 4 dup 2 loadn"), [codes::DUP_FOR_COPY]);
    assert_eq!(lints("pushi 9 pushi 4 copy 2 sup"), NONE);
    assert_eq!(lints("pushi 9 pushi 4 dup 2 mul mul"), NONE);
    assert_eq!(lints("pushi 9 pushi 4 dup 2 pushi 1 sub mul sub"), NONE);
}

#[test]
fn an_argument_that_is_never_read_is_warned_of() {
    for text in [
        "pushi 4|pusha show|call|stop|show:|pushn 1|pushl 0|writei|return",
        "start pushi 4 pusha f call writei stop f: pushl 0 return",
        "start pushi 4 pusha f call pop 1 stop f: pushi 1 writei return",
        "jump main f: pushn 1 pushl 0 not storel 0 return main: pushi 4 pusha f call storeg 0",
    ] {
        assert_eq!(lints(text), [codes::UNUSED_ARGUMENT], "{text}");
    }
}

#[test]
fn a_value_before_a_call_need_not_be_an_argument() {
    for text in [
        "pushi 4 pusha f call stop f: pushl -1 writei return",
        "pushi 4 pusha f call stop f: pushfp load -1 writei return",
        "pushi 0 pusha f call writei stop f: pushi 1 storel -1 return",
        "pushi 4 pusha f call add stop f: pushi 1 return",
        "pushi 4 pusha f call pop 1 writei stop f: pushi 1 return",
        "pushi 4 pusha f call add stop f: pushn 1 pushl 0 not storel 0 return",
        "pushi 4 pusha f call stop f: pushn 1 pushl 0 pushg 0 add storel 0 return",
    ] {
        assert_eq!(lints(text), NONE, "{text}");
    }
}

#[test]
fn invisible_characters_run_with_a_warning() {
    for text in [
        "\u{feff}pushi 1 writei",
        "pushi\u{a0}1\u{a0}writei",
        "pushi 1 writei\u{200b}",
    ] {
        assert_eq!(
            load_warnings(text),
            [codes::COURSE_TOOL_DIFFERS],
            "{text:?}"
        );
        assert_eq!(Run::of(text).output(), "1");
    }
    assert_eq!(
        load_warnings("pushs \"//\"\u{a0}nop"),
        [codes::COURSE_TOOL_DIFFERS]
    );
    assert_eq!(load_warnings("pushs \"a\u{a0}b\" // \"c\u{a0}d|nop"), NONE);
}

#[test]
fn the_web_cap_is_reached_at_the_ten_thousandth_instruction() {
    assert_eq!(Run::of(&"nop ".repeat(9_999)).warnings(), NONE);
    assert_eq!(
        Run::of(&"nop ".repeat(10_000)).warnings(),
        [codes::OVER_WEB_CAP]
    );
    assert_eq!(Run::of("l: jump l").warnings(), [codes::OVER_WEB_CAP]);
}

#[test]
fn the_web_cap_counts_afresh_after_a_read() {
    let nops = "nop ".repeat(9_998);
    assert_eq!(Run::of(&format!("{nops} read {nops} nop")).warnings(), NONE);
    assert_eq!(
        Run::of(&format!("{nops} read {nops} nop nop")).warnings(),
        [codes::OVER_WEB_CAP]
    );
    assert_eq!(
        Run::of(&format!("{nops} nop read nop")).warnings(),
        [codes::OVER_WEB_CAP]
    );
}

#[test]
fn the_web_cap_hides_no_other_warning() {
    let text = format!("{} pushg -1 nop", "nop ".repeat(9_999));
    assert_eq!(
        Run::of(&text).warnings(),
        [codes::BELOW_STACK, codes::OVER_WEB_CAP]
    );
}

#[test]
fn the_web_cap_depends_on_the_step_alone_and_is_no_part_of_the_state() {
    let text = "l: nop nop jump l";
    let mut vm = boot(text);
    let mut tape = Tape::default();
    for _ in 0..1_500 {
        assert_eq!(vm.run(&mut tape, 9, &mut Alerts::default()).steps, 9);
    }
    assert_eq!(tape.warnings(), Run::of(text).tape.warnings());
    assert!(vm.same_as(&*boot(text)));
}

#[test]
fn no_breakpoint_is_passed_at_the_web_cap_or_at_a_read() {
    let text = format!("nop read {}", "nop ".repeat(10_010));
    for target in [1, 2, 10_001, 10_002] {
        let breakpoints: Rc<[bool]> = (0..=10_012).map(|index| index == target).collect();
        let mut alerts = Alerts {
            breakpoints: Some(&breakpoints),
            ..Alerts::default()
        };
        let mut tape = Tape::default();
        tape.feed(b"\n");
        let slice = boot(&text).run(&mut tape, 20_000, &mut alerts);
        assert_eq!(slice.steps, target);
        assert!(matches!(slice.stop, Stop::Paused(_)));
    }
}
