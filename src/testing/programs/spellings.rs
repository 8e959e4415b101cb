//! How each machine says the things that a generated program does.

/// In a template, `|` is a line break and `@` the number, variable, label or function.
///
/// Variable 0 is a function's argument, which falls with each call; 1 and 2 are free; 3 counts a loop.
pub struct Spelling {
    pub machine: &'static str,
    pub preamble: &'static str,
    /// Around a body that leaves one value.
    pub main: Around,
    /// Around a body that leaves the result.
    pub function: Around,
    pub push: &'static str,
    pub load: &'static str,
    pub store: &'static str,
    /// Ways to make one value of two. The first subtracts, and the second adds.
    pub combine: &'static [&'static str],
    pub label: &'static str,
    pub jump: &'static str,
    pub jump_if_zero: &'static str,
    /// Around the argument.
    pub call: Around,
    pub input: &'static str,
    pub print: &'static str,
    /// Snippets of what only this machine has, which leave the stack as they found it.
    pub specials: &'static [&'static str],
}

/// Two templates, with other code between them.
pub struct Around {
    pub before: &'static str,
    pub after: &'static str,
}

const EJVM: Spelling = Spelling {
    machine: "ejvm",
    preamble: ".program Generated|.constants|K 30000|.end-constants|.errors|E \"oops\"|.end-errors",
    main: Around {
        before: ".method main()|.vars|v0|v1|v2|v3|.end-vars",
        after: "IRETURN|.end-method",
    },
    function: Around {
        before: ".method f@(v0)|.vars|v1|v2|v3|.end-vars",
        after: "IRETURN|.end-method",
    },
    push: "BIPUSH @",
    load: "ILOAD v@",
    store: "ISTORE v@",
    combine: &["ISUB", "IADD", "IAND", "IOR", "SWAP|ISUB", "POP|DUP|IADD"],
    label: "l@:",
    jump: "GOTO l@",
    jump_if_zero: "IFEQ l@",
    call: Around {
        before: "",
        after: "INVOKEVIRTUAL f@",
    },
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
    main: Around {
        before: ".method main|.locals 300|.define v0 = 1|.define v1 = 2|.define v2 = 3|.define v3 = 4",
        after: "ireturn",
    },
    function: Around {
        before: ".method f@|.args 2|.locals 3|.define v0 = 1|.define v1 = 2|.define v2 = 3|.define v3 = 4",
        after: "ireturn",
    },
    call: Around {
        before: "bipush 0",
        after: "invokevirtual f@",
    },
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
    main: Around {
        before: ".main|.var|v0|v1|v2|v3|.end-var",
        after: "POP|.end-main|.method tail(a)|ILOAD a|IRETURN|.end-method",
    },
    function: Around {
        before: ".method f@(v0)|.var|v1|v2|v3|.end-var",
        after: "BIPUSH 0|SWAP|TAILCALL tail|.end-method",
    },
    call: Around {
        before: "LDC_W objref",
        after: "INVOKEVIRTUAL f@",
    },
    specials: &[
        "WIDE|IINC v1 -3",
        "LDC_W K|DUP|IADD|ISTORE v2",
        "#print \"ab\"",
        "BIPUSH 3|NEWARRAY|ISTORE v2|ILOAD v1|BIPUSH 1|ILOAD v2|IASTORE|BIPUSH 1|ILOAD v2|IALOAD|ISTORE v2|GC",
    ],
    ..EJVM
};

/// Without the instructions that VU Amsterdam adds, so that microcode can run it.
pub const STANDARD_JAS: Spelling = Spelling {
    main: Around {
        before: ".main|.var|v0|v1|v2|v3|.end-var",
        after: "POP|HALT|.end-main",
    },
    function: Around {
        // The Mic-1 leaves old words in a new frame's locals.
        before: ".method f@(v0)|.var|v1|v2|v3|.end-var|BIPUSH 0|DUP|DUP|ISTORE v1|ISTORE v2|ISTORE v3",
        after: "IRETURN|.end-method",
    },
    specials: &[
        "WIDE|IINC v1 -3",
        "LDC_W K|DUP|IADD|WIDE|ISTORE v2",
        "#print \"ab\"",
        "WIDE|ILOAD v1|BIPUSH 6|SWAP|IOR|BIPUSH 13|IAND|NOP|ISTORE v2",
    ],
    ..JAS
};

const EWVM: Spelling = Spelling {
    machine: "ewvm",
    preamble: "",
    main: Around {
        before: "start|pushn 4",
        after: "stop",
    },
    function: Around {
        before: "f@:|pushn 4|pushl -1|storel 0",
        after: "storel -2|pop 4|return",
    },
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
    call: Around {
        before: "pushi 0",
        after: "pusha f@|call|pop 1",
    },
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
    main: Around {
        before: "",
        after: "istore v0",
    },
    function: Around {
        before: "",
        after: "istore v0",
    },
    push: "iconst @",
    load: "iload v@",
    store: "istore v@",
    combine: &["isub", "iadd", "imul", "ilt", "fadd|f2i", "ior|ineg"],
    label: "",
    jump: "",
    jump_if_zero: "istore spare",
    call: Around {
        before: "",
        after: "",
    },
    input: "iconst 5",
    print: "top|istore spare",
    specials: &["fconst 1.5|fstore x@", "val v1", "par v2"],
};

const RSTACK: Spelling = Spelling {
    machine: "rstack",
    preamble: "",
    main: Around {
        before: "subr 0 main|decl v0 int|decl v1 int|decl v2 short|decl v3 int|decl t int",
        after: "ret",
    },
    function: Around {
        before: "subr 1 f@|decl v0 int|decl v1 int|decl v2 int|decl v3 int|decl t int|peek v0 0",
        after: "popv t|retr t",
    },
    push: "pushi @",
    load: "pushv v@",
    store: "popv v@",
    combine: &["sub", "add", "mul", "cmplt", "swp|sub", "popm 1"],
    label: "lab l@",
    jump: "jmp l@",
    jump_if_zero: "pushi 0|cmpe|jmpc l@",
    call: Around {
        before: "",
        after: "popv t|callr 1 t t f@|pushv t",
    },
    input: "pushi 5",
    print: "popv t|printv t",
    specials: &[
        "pushf 2.5|popv v1",
        "printc x",
        "printf 0.1",
        "poke 1 v3|peek t 1",
    ],
};

/// One for each machine that has source of its own.
pub const SPELLINGS: [&Spelling; 6] = [&EJVM, &IJVM, &JAS, &EWVM, &JAVM, &RSTACK];
