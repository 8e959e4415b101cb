//! What `check` finds, and what it must leave alone.

use super::{LEAKING_LOOP, UNEVEN_STACK, UNREACHABLE_CODE};
use crate::source::codes::{
    BAD_RETURN, EMPTY_PROGRAM, PAST_END, STACK_UNDERFLOW, TOO_FEW_ARGUMENTS, UNUSED_VARIABLE,
};
use crate::source::{ErrorCode, File};
use crate::{check, machines};

/// The code of each warning, with its line and message. In the text, `|` is a line break.
fn warnings(machine: &str, text: &str) -> Vec<(ErrorCode, String)> {
    let file = File::new("program", text.replace('|', "\n"));
    let program = machines::load(machines::by_id(machine).unwrap(), &file, None).unwrap();
    let mut found = Vec::new();
    for warning in check::warnings(&program) {
        let line = warning.line(&program.listing.source).unwrap();
        found.push((warning.code, format!("{line}: {}", warning.message)));
    }
    found
}

#[test]
fn each_mistake_gets_one_warning() {
    let cases = [
        (
            "jas",
            ".main|BIPUSH 1|IADD|OUT|OUT|HALT|.end-main",
            STACK_UNDERFLOW,
            "3: stack underflow: `IADD` needs 2 values, but the stack will hold only 1",
        ),
        (
            "jas",
            ".main|IN|IFEQ a|BIPUSH 1|a: BIPUSH 2|OUT|HALT|.end-main",
            UNEVEN_STACK,
            "5: paths meet here with different stack depths: 0 and 1",
        ),
        (
            "jas",
            ".main|a: BIPUSH 1|IN|IFEQ a|HALT|.end-main",
            LEAKING_LOOP,
            "4: this loop leaks 1 value each time round",
        ),
        (
            "jas",
            ".main|HALT|BIPUSH 1|OUT|.end-main",
            UNREACHABLE_CODE,
            "3: this code is unreachable",
        ),
        (
            "jas",
            ".main|.var|x|.end-var|HALT|.end-main",
            UNUSED_VARIABLE,
            "3: the variable `x` is never used",
        ),
        (
            "ijvm",
            ".method main|bipush 1|ifeq a|bipush 0|ireturn|a: nop",
            PAST_END,
            "6: a path runs past the end of `main` after this",
        ),
        (
            "ijvm",
            ".method main|bipush 5|invokevirtual f|ireturn|.method f|.args 2|iload 1|ireturn",
            TOO_FEW_ARGUMENTS,
            "3: too few arguments: the call of `f` takes 2 values, but the stack will hold only 1",
        ),
        (
            "ejvm",
            ".program P|.method main()|INVOKEVIRTUAL f|OUT|RETURN|.end-method|.method f()|RETURN|.end-method",
            STACK_UNDERFLOW,
            "4: stack underflow: `OUT` needs 1 value, but the stack will be empty",
        ),
        (
            "ewvm",
            "start|l: pusha f|call|jump l|f: pushi 1|return",
            LEAKING_LOOP,
            "4: this loop leaks 1 value each time round",
        ),
        (
            "ewvm",
            "pusha f|call|f: nop|return",
            BAD_RETURN,
            "4: the main program runs on into this return, though nothing called it",
        ),
        (
            "javm",
            "iconst 1|iadd",
            STACK_UNDERFLOW,
            "2: stack underflow: `iadd` needs 2 values, but the stack will hold only 1",
        ),
        (
            "rstack",
            "subr 0 main|call 0 f|ret|subr 0 f|printi 1|subr 0 g|ret",
            PAST_END,
            "5: a path runs past the end of `f` after this",
        ),
        (
            "jas",
            ".main|a: IN|IADD|IFEQ a|HALT|.end-main",
            STACK_UNDERFLOW,
            "3: stack underflow: `IADD` needs 2 values, but the stack will hold only 1",
        ),
        (
            "ewvm",
            "start|l: pushi 1|add|jz l|stop",
            STACK_UNDERFLOW,
            "3: stack underflow: `ADD` needs 2 values, but the stack will hold only 1",
        ),
        (
            "rstack",
            "subr 0 main|decl i int|lab a|popv i|jmp a",
            STACK_UNDERFLOW,
            "4: stack underflow: `popv i` needs 1 value more than the stack will hold",
        ),
        (
            "ewvm",
            "pusha f call|pusha g call|stop|f: nop|g: return",
            PAST_END,
            "4: a path runs past the end of `f` after this",
        ),
        (
            "ewvm",
            "pushn 1|start|pushi 5|pusha f call|stop|f: pushl -3|storel -1|return",
            TOO_FEW_ARGUMENTS,
            "4: too few arguments: `f` reads 3 cells under its frame, but the stack will hold 2",
        ),
        (
            "ewvm",
            "pusha f call|writeln|stop|f: nop",
            PAST_END,
            "4: a path runs past the end of `f` after this",
        ),
        (
            "rstack",
            "subr 0 main|lab a|pushi 1|jmp a",
            LEAKING_LOOP,
            "4: this loop leaks 1 value each time round",
        ),
    ];
    for (machine, text, code, message) in cases {
        assert_eq!(warnings(machine, text), [(code, message.into())], "{text}");
    }
}

#[test]
fn an_assemblers_own_lints_are_passed_on() {
    let text = ".method main|.args 3|iload 0|iload 1|iadd|ireturn";
    let found = warnings("ijvm", text);
    assert_eq!(found.len(), 1);
    assert!(found[0].1.starts_with("3: "), "{found:?}");
}

#[test]
fn correct_programs_get_none() {
    let cases = [
        // The stack is used as a list, to reverse the input.
        (
            "jas",
            ".main|BIPUSH 0|a: IN|DUP|IFEQ b|GOTO a|b: POP|c: DUP|IFEQ d|OUT|GOTO c|d: HALT|.end-main",
        ),
        (
            "jas",
            ".main|IN|IFEQ bad|IN|IN|IFEQ bad|OUT|HALT|bad: ERR|.end-main",
        ),
        // What a loop pushes is taken after it.
        (
            "ewvm",
            "pushi 2|start|l: pushi 7|pushg 0 pushi 1 sub|dup 1 storeg 0|not jz l|add writei",
        ),
        (
            "ewvm",
            "pushi 4|start|pusha f call|stop|f: pushl -1|writei|return",
        ),
        (
            "ewvm",
            "pusha f call|stop|f: pushi 1|storel -2|pushl -2|writei|return",
        ),
        ("ewvm", "pusha body call|stop|body: writeln"),
        // A loop takes what was pushed before it.
        (
            "jas",
            ".main|BIPUSH 0|BIPUSH 65|BIPUSH 66|a: DUP|IFEQ b|OUT|GOTO a|b: HALT|.end-main",
        ),
        (
            "ijvm",
            ".method main|.args 2|iload 0|invokevirtual getchar|iload 1|iadd|ireturn",
        ),
        ("ejvm", ".program P|.method main()|HALT|RETURN|.end-method"),
        (
            "ewvm",
            "start|read|atoi|l: dup 1|jz e|dup 1|pushi 1|sub|jump l|e: pushi 3|popn|stop",
        ),
        ("ewvm", "start|l: pushi 0|storeg 0|pushg 0|jz l|stop"),
        ("ewvm", "start|stop|unused: pushi 1|writei|return"),
    ];
    for (machine, text) in cases {
        assert_eq!(warnings(machine, text), [], "{text}");
    }
}

/// The codes of the warnings about a jas method `f(v)`.
fn codes_in_method(body: &str) -> Vec<ErrorCode> {
    let main = ".main|BIPUSH 0|BIPUSH 4|INVOKEVIRTUAL f|OUT|HALT|.end-main";
    let text = format!("{main}|.method f(v)|{body}|.end-method");
    let found = warnings("jas", &text);
    found.into_iter().map(|(code, _)| code).collect()
}

#[test]
fn a_spare_value_that_only_lies_there_is_no_mistake() {
    let bodies = [
        "ILOAD v|DUP|IFLT low|IFEQ low|BIPUSH 80|IRETURN|low: BIPUSH 78|IRETURN",
        "ILOAD v|DUP|IFLT low|IFEQ low|BIPUSH 1|GOTO end|low: BIPUSH 0|end: IRETURN",
        "ILOAD v|DUP|IFLT low|IFEQ zero|BIPUSH 1|IRETURN|zero: BIPUSH 0|GOTO end|\
         low: BIPUSH -1|end: IRETURN",
        "a: ILOAD v|DUP|IFLT end|IFEQ end|IINC v -1|GOTO a|end: ILOAD v|IRETURN",
        "ILOAD v|DUP|IFLT low|IFEQ low|BIPUSH 80|IRETURN|low: BIPUSH 78|OUT|HALT",
    ];
    for body in bodies {
        assert_eq!(codes_in_method(body), [], "{body}");
    }
}

#[test]
fn a_spare_value_that_is_used_or_piles_up_is_one() {
    let bodies = [
        "BIPUSH 7|ILOAD v|DUP|IFLT low|IFEQ low|IRETURN|low: IRETURN",
        "ILOAD v|ILOAD v|IFEQ end|BIPUSH 1|end: IRETURN",
        "ILOAD v|IFEQ b|BIPUSH 1|BIPUSH 2|GOTO end|b: BIPUSH 3|end: IRETURN",
        "a: IN|DUP|IFLT low|IFEQ low|BIPUSH 0|IRETURN|low: IN|IFEQ a|BIPUSH 1|IRETURN",
    ];
    for body in bodies {
        let codes = codes_in_method(body);
        assert!(
            codes == [UNEVEN_STACK] || codes == [LEAKING_LOOP],
            "{body}: {codes:?}"
        );
    }
}

#[test]
fn an_empty_program_is_never_passed() {
    let mut warned = Vec::new();
    for machine in machines::MACHINES {
        for text in ["", "\n", "// nothing\n", ".main\n.end-main", ".method main"] {
            // Where the language requires some code, the loader has refused it.
            if let Ok(program) = machines::load(machine, &File::new("empty", text), None) {
                let mut found = check::warnings(&program).into_iter();
                let is_warned = found.any(|warning| warning.code == EMPTY_PROGRAM);
                assert!(is_warned, "{}: {text:?}", machine.id);
                warned.push(machine.id);
            }
        }
    }
    for id in ["ewvm", "jas", "javm"] {
        assert!(warned.contains(&id), "{id}");
    }
}
