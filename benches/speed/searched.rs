//! The programs that questions are timed on. Their loops are as tight as can be, which is the worst case.

use crate::microcode::INTERPRETER;

/// A program that sets two variables, works for a long time, and then tests one and adds the two.
pub struct Searched {
    pub name: &'static str,
    pub text: &'static str,
    pub options: &'static [&'static str],
    /// A place that the run never gets to.
    pub unreached: &'static str,
    /// A variable that changes all the time.
    pub busy: &'static str,
    /// What to list the history of. The fewer its changes, the more of the run is searched.
    pub traced: &'static str,
    /// Conditions of each kind that never hold, so that a search goes through the whole run.
    pub conditions: &'static [&'static str],
    /// Further commands to time, each after any that lead up to it, with `; ` between them.
    pub others: &'static [&'static str],
}

pub const SEARCHED: &[Searched] = &[
    Searched {
        name: "an IJVM loop",
        text: ".method main|.locals 3|bipush 1|istore 1|early: bipush 2|istore 2|ldc_w 12500000|istore 3|\
               turn: iload 3|bipush 1|isub|dup|istore 3|ifeq done|nop|goto turn|\
               done: iload 1|iflt never|iload 1|iload 2|iadd|late: ireturn|never: bipush 0|ireturn",
        options: &[],
        unreached: "never",
        busy: "local3",
        traced: "local1 local2",
        conditions: &[
            "local3 == -7",
            "top == -7",
            "SP == 1",
            "PC == 1",
            "local3 == -7 or local2 > 5",
            "local3 + local1 < local2 - 5",
            "top > local3 + 20000000",
            "top == -7 or SP == 1",
            "PC == 19 and local3 == -7",
            "top > 20000000 and top < 30000000",
            "top + SP == -7",
        ],
        others: &[
            "why local3; origin",
            "watch local3 if local3 + local1 < local2 - 5; rc",
            "break turn if local3 == -7; rc",
        ],
    },
    Searched {
        name: "IJVM recursion",
        text: ".method main|.locals 2|bipush 1|istore 1|early: bipush 2|istore 2|\
               bipush 0|bipush 23|invokevirtual tree|iload 1|iflt never|iload 1|iload 2|iadd|late: ireturn|never: bipush 0|ireturn|\
               .method tree|.args 2|iload 1|ifeq leaf|iinc 1, -1|bipush 0|iload 1|invokevirtual tree|\
               bipush 0|iload 1|invokevirtual tree|leaf: iload 1|ireturn",
        options: &[],
        unreached: "never",
        busy: "local1",
        traced: "local1",
        conditions: &[
            "arg1 == -7",
            "top == -7",
            "SP == 1",
            "PC == 1",
            "depth > 30",
            "arg1 == 20 and depth == 9",
            "arg1 == -7 or depth > 30",
            "arg1 + depth == 26",
            "top > arg1 + 99",
        ],
        others: &[
            "back 12; calls",
            "back 12; why-here",
            "break leaf if arg1 == -7; rc",
            "goto 60; watch arg1 if arg1 < 0; continue",
        ],
    },
    Searched {
        name: "a jas loop over an array",
        text: ".constant|LAPS 80000|.end-constant|.main|.var|x|y|a|i|laps|.end-var|\
               BIPUSH 1|ISTORE x|early: BIPUSH 2|ISTORE y|BIPUSH 101|NEWARRAY|ISTORE a|\
               LDC_W LAPS|ISTORE laps|lap: BIPUSH 99|ISTORE i|\
               turn: ILOAD laps|ILOAD i|ILOAD a|IASTORE|IINC i -1|ILOAD i|IFLT next|GOTO turn|\
               next: IINC laps -1|ILOAD laps|IFEQ done|GOTO lap|\
               done: ILOAD x|IFLT never|ILOAD x|ILOAD y|IADD|late: HALT|never: HALT|.end-main",
        options: &[],
        unreached: "never",
        busy: "i",
        traced: "x a[100]",
        conditions: &[
            "a[7] < 0",
            "a[i] < 0",
            "a[i] + a[i + 1] < 0",
            "a[99 - i] < 0",
            "i > 99 or laps < 0",
            "a[i] + a[i + 1] + a[i + 2] < 0",
            "a[a[i]] < 0",
            "a[top] < 0",
        ],
        others: &["watch i if a[i] < 0; rc", "break turn if a[i] < 0; rc"],
    },
    Searched {
        name: "an EWVM loop",
        text: "pushi 1|early: pushi 2|pushi 14300000|start|\
               turn: pushg 2|pushi 1|sub|storeg 2|pushg 2|jz done|jump turn|\
               done: pushg 0|jz never|pushg 0|pushg 1|add|late: stop|never: stop",
        options: &[],
        unreached: "never",
        busy: "gp[2]",
        traced: "gp[0] gp[1]",
        conditions: &[
            "gp[2] == -7",
            "top == -7",
            "SP == 99",
            "PC == 99",
            "gp[2] + gp[0] < gp[1] - 5",
            "gp[2] + 0.5 < 0",
            "gp[gp[1]] == -7",
            "top == gp[2] + 99999999",
        ],
        others: &[
            "why gp[2]; origin",
            "watch gp[2] if gp[gp[1]] == -7; rc",
            "break turn if gp[2] == -7; rc",
        ],
    },
    Searched {
        name: "an EWVM loop over reals and addresses",
        text: "pushi 1|early: pushi 2|pushf 0.25|alloc 1|alloc 1|pushf 3.14|start|\
               pushg 3|pushg 4|store 0|pushg 4|pushg 3|store 0|\
               turn: pushg 3|load 0|storeg 3|pushg 2|pushf 0.5|fadd|storeg 2|pushf 3.14|storeg 5|\
               pushg 2|pushi 2000000|fsup|jz turn|\
               pushg 0|jz never|pushg 0|pushg 1|add|late: stop|never: stop",
        options: &[],
        unreached: "never",
        busy: "gp[2]",
        traced: "gp[0] gp[1]",
        conditions: &[
            "gp[2] == 0.1",
            "top == -0.5",
            "top > gp[2] + 9999999",
            "gp[3] == gp[3][0] and gp[2] > 1",
        ],
        others: &[
            "why gp[2]; origin",
            "watch gp[3] if gp[3][0] == 7; rc",
            "history gp[5]",
        ],
    },
    Searched {
        name: "EWVM recursion",
        text: "pushi 1|early: pushi 2|pushi 0|start|pushi 22|pusha tree|call|pop 1|\
               pushg 0|jz never|pushg 0|pushg 1|add|late: stop|never: stop|\
               tree: pushl -1|jz leaf|pushl -1|pushi 1|sub|pusha tree|call|pusha tree|call|storeg 2|leaf: return",
        options: &[],
        unreached: "never",
        busy: "gp[2]",
        traced: "gp[0] gp[1]",
        conditions: &[
            "fp[-1] == -7",
            "top == -7",
            "SP == 99",
            "depth > 30",
            "fp[-1] + depth == 99",
        ],
        others: &[
            "back 12; calls",
            "back 12; why-here",
            "break leaf if fp[-1] == -7; rc",
            "back 12; watch gp[2] if gp[2] < 0; rc",
        ],
    },
    Searched {
        name: "an rstack loop",
        text: "subr 0 main|decl x int|decl y int|decl n int|pushi 1|popv x|lab early|pushi 2|popv y|\
               pushi 5000000|popv n|\
               lab turn|pushv n|pushi 1|sub|popv n|pushv n|pushi 0|cmpgt|jmpc turn|\
               pushv y|jmpc never|pushv x|pushv y|add|lab late|ret|lab never|ret",
        options: &[],
        unreached: "never",
        busy: "n",
        traced: "x y",
        conditions: &["n == -7", "top == -7", "pc == 1", "n + x < y - 5"],
        others: &["why n; origin", "break turn if n == -7; rc"],
    },
    Searched {
        name: "an rstack loop over floats",
        text: "subr 0 main|decl x int|decl y int|decl f float|pushi 1|popv x|lab early|pushi 2|popv y|\
               lab turn|pushv f|pushf 0.25|add|popv f|pushv f|pushf 1000000.0|cmplt|jmpc turn|\
               pushv y|jmpc never|pushv x|pushv y|add|lab late|ret|lab never|ret",
        options: &[],
        unreached: "never",
        busy: "f",
        traced: "x y",
        conditions: &["f == 0.1", "f + x < 0"],
        others: &["why f; origin"],
    },
    Searched {
        name: "rstack recursion",
        text: "subr 0 main|decl x int|decl y int|decl n int|pushi 1|popv x|lab early|pushi 2|popv y|\
               pushi 20|popv n|callr 1 n n tree|\
               pushv y|jmpc never|pushv x|pushv y|add|lab late|ret|lab never|ret|\
               subr 1 tree|decl n int|decl r int|peek n 0|pushv n|pushi 1|cmplt|jmpc leaf|\
               pushv n|pushi 1|sub|popv n|callr 1 r n tree|callr 1 r n tree|lab leaf|retr n",
        options: &[],
        unreached: "never",
        busy: "n",
        traced: "x y",
        conditions: &["n == -7", "top == -7", "depth > 30", "n + depth == 99"],
        others: &["back 30; calls", "break leaf if n == -7; rc"],
    },
    Searched {
        name: "calls on the Mic-1",
        text: ".constant|LAPS 400000|.end-constant|.main|.var|x|y|left|.end-var|\
               BIPUSH 1|ISTORE x|early: BIPUSH 2|ISTORE y|LDC_W LAPS|ISTORE left|\
               lap: BIPUSH 0|ILOAD left|INVOKEVIRTUAL less|DUP|ISTORE left|IFEQ done|GOTO lap|\
               done: ILOAD x|IFLT never|ILOAD x|ILOAD y|IADD|late: HALT|never: HALT|.end-main|\
               .method less(n)|ILOAD n|BIPUSH 1|ISUB|IRETURN|.end-method",
        options: &["--microcode", INTERPRETER],
        unreached: "err",
        busy: "left",
        traced: "x y",
        conditions: &[
            "left == -7",
            "H == -777",
            "MPC == 511",
            "top == -7",
            "TOS + H == -777",
            "mem[SP] == -777",
        ],
        others: &["break lap if left == -7; rc"],
    },
];

/// A recursion that never gets to its base case, `out`.
pub struct Runaway {
    pub machine: &'static str,
    pub text: &'static str,
    /// A value that is passed all the way down.
    pub argument: &'static str,
}

pub const RUNAWAYS: &[Runaway] = &[
    Runaway {
        machine: "EWVM",
        text: "start|pushi 1|pusha f|call|stop|f: pushl -1|jz out|pushl -1|pusha f|call|return|out: return",
        argument: "fp[-1]",
    },
    Runaway {
        machine: "rstack",
        text: "subr 0 main|decl n int|pushi 1|popv n|callr 1 n n f|ret|\
               subr 1 f|decl n int|peek n 0|pushv n|pushi 0|cmplt|jmpc out|callr 1 n n f|lab out|retr n",
        argument: "n",
    },
];
