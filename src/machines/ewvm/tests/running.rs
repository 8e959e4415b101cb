use super::Run;
use crate::machines::ewvm::codes;
use crate::model::{FrameId, Stop};

#[test]
fn each_fault_has_its_code() {
    let cases = [
        ("pushi 1 add", codes::STACK_UNDERFLOW),
        ("pushi 1 writes", codes::WRONG_TYPE),
        ("pushi 1 pushi 0 mod", codes::DIVISION_BY_ZERO),
        ("pushg 1", codes::BAD_ADDRESS),
        ("alloc 1 load 1", codes::BAD_ADDRESS),
        ("popst", codes::BAD_ADDRESS),
        ("alloc -1", codes::OUT_OF_RANGE),
        ("alloc 99999999", codes::OUT_OF_MEMORY),
        ("pushi 3 check 0, 2", codes::CHECK_FAILED),
        ("pushs \"x\" atoi", codes::NOT_A_NUMBER),
        ("pushs \"\" chrcode", codes::NO_SUCH_CHARACTER),
        ("return", codes::BAD_RETURN),
        ("err \"no\"", codes::PROGRAM_ERROR),
    ];
    for (text, code) in cases {
        let Stop::Fault(fault) = Run::of(text).stop else {
            panic!("no fault in {text}");
        };
        assert_eq!(fault.code, code, "{text}");
    }
}

#[test]
fn each_warning_has_its_code() {
    let long_string = format!("pushs \"{}\"", "x".repeat(101));
    let cases = [
        ("pushi 1 storeg -1", codes::BELOW_STACK),
        ("pushi 10000000000 pushi 2 div", codes::QUOTIENT_WRAPS),
        ("pushs \"a\" pushs \"a\" equal", codes::STRINGS_COMPARED),
        ("alloc 1 free", codes::COURSE_TOOL_DIFFERS),
        (&long_string, codes::STRING_CUT),
    ];
    for (text, code) in cases {
        assert_eq!(Run::of(text).warnings(), [code], "{text}");
    }
}

#[test]
fn a_popped_variable_keeps_its_name_and_cell() {
    let text = "pushi 8 storeg 0 pop 1";
    let stored = Run::for_steps(text, 2).vm;
    let popped = Run::for_steps(text, 3).vm;
    let variable = stored.variable(FrameId::OUTERMOST, "gp[0]").unwrap();
    assert_eq!(popped.variable(FrameId::OUTERMOST, "gp[0]"), Some(variable));
    assert_eq!(stored.read(variable.cell).unwrap().to_string(), "8");
    assert_eq!(popped.read(variable.cell), None);
}

#[test]
fn check_takes_bounds_of_any_size() {
    let text = "pushi 20000000000000000000|check 0, 30000000000000000000|writei";
    assert_eq!(Run::of(text).output(), "20000000000000000000");
}

#[test]
fn no_fault_names_a_clamped_number() {
    for template in [
        "pushg @",
        "pushl @",
        "pop @",
        "pushi @ copyn",
        "alloc @",
        "pushi -@ allocn",
        "alloc 1 load @",
        "alloc 1 pushi @ pushi 1 storen",
        "pushgp pushi @ padd",
        "pushi 1 storeg -@",
        "pushi -1 check 0, @",
    ] {
        let huge = "30000000000000000000";
        let Stop::Fault(fault) = Run::of(&template.replace('@', huge)).stop else {
            panic!("no fault in {template}");
        };
        assert!(fault.message.contains(huge), "{}", fault.message);
    }
}
