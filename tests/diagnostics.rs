//! The errors that students get, word for word.

mod common;

use common::Folder;

/// What `run` says of each program. In the text, `|` is a line break.
fn complaints(extension: &str, programs: &[&str]) -> String {
    let name = format!("work.{extension}");
    let mut all = String::new();
    for text in programs {
        let run = Folder::new().with(&name, text).run(&format!("run {name}"));
        all += run.stderr.trim_end();
        all += "\n\n=====\n";
    }
    all
}

#[test]
fn ejvm() {
    insta::assert_snapshot!(complaints(
        "ejvm",
        &[
            ".program Typos|.errors|E_BIG “too big”|.end-errors|.method main()|.vars|\t漢字|.end-vars|\tILAOD 漢字|\tISTORE 漢子|\tBIPUSH 70000|\tBIPUSH –1|\tIADD 1|\tGOTO end|\tRETURN|.end-method",
            ".program Habits|.constant|K 1|.end-constants|.main|// a comment|LDC_W K|BIPUSH K|ERR|RETURN|.end-method",
            "1 .program Pasted|2|3 .method main()|4     RETURN|5 .end-method",
            ".program Deep|.method main()|INVOKEVIRTUAL even|RETURN|.end-method|.method even()|INVOKEVIRTUAL odd|RETURN|.end-method|.method odd()|INVOKEVIRTUAL even|RETURN|.end-method",
            ".program Slips|.method main()|GOTO done|IMUL|done RETURN|.end-method|.method f n|ILOAD n|IRETURN|.end-method",
            ".program Void|.method main()|INVOKEVIRTUAL f|OUT|RETURN|.end-method|.method f()|BIPUSH 1|RETURN|.end-method",
            ".program Stuck|.method main()|again: BIPUSH 0|IFEQ again|RETURN|.end-method",
        ]
    ));
}

#[test]
fn ijvm() {
    insta::assert_snapshot!(complaints(
        "j",
        &[
            ".method main|.locals 1|.define total = 1|iinc total -1|bipush 200|bipush 'a'|iload totl|imul|goto 3 ; jump|.end-method",
            ".method main|bipush 5|invokevirtual twice|ireturn|.method twice|.args 2|iload 1|ireturn",
            ".method main|bipush 5|istore 1",
            ".method main|.define x 1|again bipush x|halt",
        ]
    ));
}

#[test]
fn jas() {
    insta::assert_snapshot!(complaints(
        "jas",
        &[
            ".main|.vars|x|.end-var|ILOAD 0|BIPUSH '\\n'|BIPUSH ‘a’|LDC 5|WIDE|OUT ; print",
            ".constant|K = 1|.end-constant|.main|.var|i|.end-var|again IINC i, -1|GOTO again|.end-main",
            ".var|i|.end-var|BIPUSH 1|ISTORE i|HALT",
            ".main|BIPUSH 3|NEWARRAY|BIPUSH 0|IALOAD|.end-main"
        ]
    ));
}

#[test]
fn ewvm() {
    insta::assert_snapshot!(complaints(
        "vm",
        &[
            "my_loop: dup|dup|pushs 5|write|pushi 1.5|jump my_loop|pushs “hi”|iadd ; sum|check 1 2|jz finsh|finish:",
            "call square|again pushi 1|pushs \"open|square: return",
            "pushf 2.5|writei",
            "start|pushi 1|storeg 1|pushg 0|writei",
            "pushi 1|pusha f|call|stop|f: writei",
        ]
    ));
}

#[test]
fn javm() {
    insta::assert_snapshot!(complaints(
        "javm",
        &["IADD|iconst 2.7|imod|istore|// note", "fconst 1|istore a"]
    ));
}

#[test]
fn rstack() {
    insta::assert_snapshot!(complaints(
        "smp",
        &[
            "subr 0 main|decl count int|decl c char|pushi count|popv cuont|goto end|call 2 count f|add // sum|ret|subr 1 f|ret",
            "subr 0 main|decl int i|top:|printv i|ret",
            "subr 0 main|pushi 1|pushi 0|div|ret"
        ]
    ));
}

#[test]
fn binaries() {
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    folder.run("asm fib.ejvm").prints("");
    let good = folder.read("fib.ejx");
    let offsets_and_bytes = [
        (4, 0x20),
        (9, 0),
        (16, 0x99),
        (0x25, 7),
        (0x38, 1),
        (0x26, 0x01),
    ];
    let mut damaged = Vec::new();
    for (offset, byte) in offsets_and_bytes {
        let mut bytes = good.clone();
        bytes[offset] = byte;
        folder.write("damaged.ejx", bytes);
        let run = folder.run("run damaged.ejx");
        damaged.push(run.fails(3, "byte").stderr.clone());
    }
    insta::assert_snapshot!(damaged.concat());
}
