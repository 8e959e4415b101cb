//! Generated programs: one small language with loops, recursion, input and output, spelled for each machine.

use proptest::prelude::*;

use crate::debugger::Launch;

pub const INPUT: &str = "12\n7\n30\n4\n5\n66\n8\n9\n10\n11\n";
const FUNCTIONS: usize = 2;

#[derive(Clone, Debug)]
enum Expression {
    Number(i8),
    Variable(usize),
    Input,
    Call(usize),
    /// One of the machine's ways to make one value of two.
    Combine(usize, Box<Expression>, Box<Expression>),
}

#[derive(Clone, Debug)]
enum Statement {
    Assign(usize, Expression),
    Print(Expression),
    /// One of the machine's own snippets.
    Special(usize),
    If(Expression, Vec<Statement>),
    Repeat(i8, Vec<Statement>),
}

/// In a template, `|` is a line break and `@` the number, variable, label or function.
///
/// Variable 0 is a function's argument, which falls with each call; 1 and 2 are free; 3 counts a loop.
struct Spelling {
    machine: &'static str,
    preamble: &'static str,
    main: (&'static str, &'static str),
    function: (&'static str, &'static str),
    push: &'static str,
    load: &'static str,
    store: &'static str,
    /// The first subtracts.
    combine: &'static [&'static str],
    label: &'static str,
    jump: &'static str,
    jump_if_zero: &'static str,
    call: (&'static str, &'static str),
    input: &'static str,
    print: &'static str,
    specials: &'static [&'static str],
}

const EJVM: Spelling = Spelling {
    machine: "ejvm",
    preamble: ".program Generated|.constants|K 30000|.end-constants|.errors|E \"oops\"|.end-errors",
    main: (
        ".method main()|.vars|v0|v1|v2|v3|.end-vars",
        "IRETURN|.end-method",
    ),
    function: (
        ".method f@(v0)|.vars|v1|v2|v3|.end-vars",
        "IRETURN|.end-method",
    ),
    push: "BIPUSH @",
    load: "ILOAD v@",
    store: "ISTORE v@",
    combine: &["ISUB", "IADD", "IAND", "IOR", "SWAP|ISUB", "POP|DUP|IADD"],
    label: "l@:",
    jump: "GOTO l@",
    jump_if_zero: "IFEQ l@",
    call: ("", "INVOKEVIRTUAL f@"),
    input: "IN",
    print: "OUT",
    specials: &[
        "SETOUT NUMBER",
        "SETOUT CHAR",
        "IINC v1 -3",
        "LDC K|DUP|IADD|ISTORE v2",
        "WIDE|NOP",
        "BIPUSH 0xD834|OUT",
        "ILOAD v1|BIPUSH 7|ISUB|IFLT s@|IINC v2 1|s@:",
    ],
};

const IJVM: Spelling = Spelling {
    machine: "ijvm",
    preamble: "",
    main: (
        ".method main|.locals 300|.define v0 = 1|.define v1 = 2|.define v2 = 3|.define v3 = 4",
        "ireturn",
    ),
    function: (
        ".method f@|.args 2|.locals 3|.define v0 = 1|.define v1 = 2|.define v2 = 3|.define v3 = 4",
        "ireturn",
    ),
    call: ("bipush 0", "invokevirtual f@"),
    input: "bipush 0|invokevirtual getchar",
    print: "bipush 0|swap|invokevirtual putchar|pop",
    specials: &[
        "iinc v1, -3",
        "ldc_w 2000000000|dup|iadd|istore v2",
        "nop",
        "iload v1|iload v2|if_icmpeq s@|iinc v2, 1|s@:",
        "iload v1|istore 290",
    ],
    ..EJVM
};

const JAS: Spelling = Spelling {
    machine: "jas",
    preamble: ".constant|K 2000000000|.end-constant",
    main: (
        ".main|.var|v0|v1|v2|v3|.end-var",
        "POP|.end-main|.method tail(a)|ILOAD a|IRETURN|.end-method",
    ),
    function: (
        ".method f@(v0)|.var|v1|v2|v3|.end-var",
        "BIPUSH 0|SWAP|TAILCALL tail|.end-method",
    ),
    call: ("LDC_W objref", "INVOKEVIRTUAL f@"),
    specials: &[
        "WIDE|IINC v1 -3",
        "LDC_W K|DUP|IADD|ISTORE v2",
        "#print \"ab\"",
        "BIPUSH 3|NEWARRAY|ISTORE v2|ILOAD v1|BIPUSH 1|ILOAD v2|IASTORE|BIPUSH 1|ILOAD v2|IALOAD|ISTORE v2|GC",
    ],
    ..EJVM
};

const EWVM: Spelling = Spelling {
    machine: "ewvm",
    preamble: "",
    main: ("start|pushn 4", "stop"),
    function: ("f@:|pushn 4|pushl -1|storel 0", "storel -2|pop 4|return"),
    push: "pushi @",
    load: "pushl @",
    store: "storel @",
    combine: &[
        "sub",
        "add",
        "inf",
        "equal",
        "swap|sub",
        "copy 2|add|add|add",
        "pop 1|dup 1|add",
        "fdiv|pushi 0|fsup",
        "or|not",
    ],
    label: "l@:",
    jump: "jump l@",
    jump_if_zero: "jz l@",
    call: ("pushi 0", "pusha f@|call|pop 1"),
    input: "read|atoi",
    print: "writei",
    specials: &[
        "pushs \"a\"|pushl 1|stri|concat|dup 1|writes|strlen|storel 2",
        "alloc 2|dup 1|pushl 1|store 1|pushi 1|loadn|storel 2",
        "pushi 2|allocn|free",
        "alloc 1|pop 1|popst",
        "pushl 1|storeg -2|pushg -2|storel 2",
        "pushl 1|storel 6|pop 3",
        "pushfp|pushi 1|pushl 2|storen|writeln",
        "pushi 1|pushi 1|dupn|pushi 2|popn",
    ],
};

/// It has no jumps or calls, so those only use up their values.
const JAVM: Spelling = Spelling {
    machine: "javm",
    preamble: "iconst 1|istore v1|iconst 2|istore v2",
    main: ("", "istore v0"),
    function: ("", "istore v0"),
    push: "iconst @",
    load: "iload v@",
    store: "istore v@",
    combine: &["isub", "iadd", "imul", "ilt", "fadd|f2i", "ior|ineg"],
    label: "",
    jump: "",
    jump_if_zero: "istore spare",
    call: ("", ""),
    input: "iconst 5",
    print: "top|istore spare",
    specials: &["fconst 1.5|fstore x@", "val v1", "par v2"],
};

const RSTACK: Spelling = Spelling {
    machine: "rstack",
    preamble: "",
    main: (
        "subr 0 main|decl v0 int|decl v1 int|decl v2 short|decl v3 int|decl t int",
        "ret",
    ),
    function: (
        "subr 1 f@|decl v0 int|decl v1 int|decl v2 int|decl v3 int|decl t int|peek v0 0",
        "popv t|retr t",
    ),
    push: "pushi @",
    load: "pushv v@",
    store: "popv v@",
    combine: &["sub", "add", "mul", "cmplt", "swp|sub", "popm 1"],
    label: "lab l@",
    jump: "jmp l@",
    jump_if_zero: "pushi 0|cmpe|jmpc l@",
    call: ("", "popv t|callr 1 t t f@|pushv t"),
    input: "pushi 5",
    print: "popv t|printv t",
    specials: &[
        "pushf 2.5|popv v1",
        "printc x",
        "printf 0.1",
        "poke 1 v3|peek t 1",
    ],
};

const SPELLINGS: [&Spelling; 6] = [&EJVM, &IJVM, &JAS, &EWVM, &JAVM, &RSTACK];

struct Writer {
    spelling: &'static Spelling,
    text: String,
    labels: usize,
}

impl Writer {
    fn write(&mut self, template: &str, filler: impl ToString) {
        self.text += &(template
            .replace('@', &filler.to_string())
            .replace('|', "\n")
            + "\n");
    }

    fn new_label(&mut self) -> usize {
        self.labels += 1;
        self.labels
    }

    fn subtract_one_from(&mut self, variable: usize) {
        self.expression(&Expression::Combine(
            0,
            Box::new(Expression::Variable(variable)),
            Box::new(Expression::Number(1)),
        ));
    }

    fn expression(&mut self, expression: &Expression) {
        let spelling = self.spelling;
        match expression {
            Expression::Number(number) => self.write(spelling.push, number),
            Expression::Variable(variable) => self.write(spelling.load, variable),
            Expression::Input => self.write(spelling.input, ""),
            Expression::Call(function) => {
                self.write(spelling.call.0, "");
                self.subtract_one_from(0);
                self.write(spelling.call.1, function);
            }
            Expression::Combine(way, left, right) => {
                self.expression(left);
                self.expression(right);
                self.write(spelling.combine[way % spelling.combine.len()], "");
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let (spelling, label) = (self.spelling, self.new_label());
        match statement {
            Statement::Assign(variable, value) => {
                self.expression(value);
                self.write(spelling.store, variable);
            }
            Statement::Print(value) => {
                self.expression(value);
                self.write(spelling.print, "");
            }
            Statement::Special(which) => {
                self.write(spelling.specials[which % spelling.specials.len()], label)
            }
            Statement::If(condition, body) => {
                self.expression(condition);
                self.write(spelling.jump_if_zero, label);
                body.iter().for_each(|statement| self.statement(statement));
                self.write(spelling.label, label);
            }
            Statement::Repeat(times, body) => {
                let again = self.new_label();
                self.statement(&Statement::Assign(3, Expression::Number(*times)));
                self.write(spelling.label, again);
                self.write(spelling.load, 3);
                self.write(spelling.jump_if_zero, label);
                self.subtract_one_from(3);
                self.write(spelling.store, 3);
                body.iter().for_each(|statement| self.statement(statement));
                self.write(spelling.jump, again);
                self.write(spelling.label, label);
            }
        }
    }

    fn program(mut self, bodies: Vec<Vec<Statement>>) -> String {
        self.write(self.spelling.preamble, "");
        for (index, mut body) in bodies.into_iter().enumerate() {
            let (opening, closing) = if index == 0 {
                self.spelling.main
            } else {
                self.spelling.function
            };
            self.write(opening, index);
            if index == 0 {
                self.statement(&Statement::Assign(0, Expression::Number(3)));
                body.push(Statement::Assign(1, Expression::Call(1)));
            }
            self.statement(&Statement::If(Expression::Variable(0), body));
            self.expression(&Expression::Combine(
                1,
                Box::new(Expression::Variable(1)),
                Box::new(Expression::Variable(2)),
            ));
            self.write(closing, "");
        }
        self.text
    }
}

fn body() -> impl Strategy<Value = Vec<Statement>> {
    let leaf = prop_oneof![
        3 => any::<i8>().prop_map(Expression::Number),
        4 => (0..3_usize).prop_map(Expression::Variable),
        1 => Just(Expression::Input),
        2 => (1..=FUNCTIONS).prop_map(Expression::Call),
    ];
    let expression = leaf.prop_recursive(2, 6, 2, |inner| {
        (0..100_usize, inner.clone(), inner).prop_map(|(way, left, right)| {
            Expression::Combine(way, Box::new(left), Box::new(right))
        })
    });
    let simple = prop_oneof![
        (1..3_usize, expression.clone())
            .prop_map(|(variable, value)| Statement::Assign(variable, value)),
        expression.clone().prop_map(Statement::Print),
        (0..100_usize).prop_map(Statement::Special),
    ];
    let block = prop::collection::vec(simple.clone(), 1..3);
    let statement = prop_oneof![
        4 => simple,
        1 => (expression, block.clone()).prop_map(|(condition, body)| Statement::If(condition, body)),
        1 => (1..4_i8, block).prop_map(|(times, body)| Statement::Repeat(times, body)),
    ];
    prop::collection::vec(statement, 1..5)
}

#[derive(Clone)]
pub struct Generated(pub Launch);

impl std::fmt::Debug for Generated {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            formatter,
            "{}: {}",
            self.0.machine.id,
            self.0.file.to_source().text.replace('\n', "|")
        )
    }
}

/// For any of the six machines. It assembles, but may fault.
pub fn any_program() -> impl Strategy<Value = Generated> {
    (
        0..SPELLINGS.len(),
        prop::collection::vec(body(), 1 + FUNCTIONS),
    )
        .prop_map(|(machine, bodies)| {
            let spelling = SPELLINGS[machine];
            Generated(super::launch(
                spelling.machine,
                Writer {
                    spelling,
                    text: String::new(),
                    labels: 0,
                }
                .program(bodies),
            ))
        })
}
