//! The 77 instructions.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Kind {
    Add, Sub, Mul, Div, Mod, Not, Inf, InfEq, Sup, SupEq,
    FAdd, FSub, FMul, FDiv, FSin, FCos, FInf, FInfEq, FSup, FSupEq,
    And, Or, Equal, Check, PAdd,
    Concat, ChrCode, StrLen, CharAt, AtoI, AtoF, ItoF, FtoI, StrI, StrF,
    PushI, PushN, PushF, PushS, PushG, PushL, PushSp, PushFp, PushGp, PushSt, PushA,
    Load, LoadN, StoreL, StoreG, Store, StoreN,
    Dup, DupN, Copy, CopyN, Pop, PopN, Swap,
    Alloc, AllocN, Free, PopSt,
    WriteI, WriteF, WriteS, WriteLn, WriteChr, Read,
    Jump, Jz, Call, Return, Start, Nop, Abort, Halt,
    /// No instruction: the place after the last one, where a run ends normally.
    End,
}

#[rustfmt::skip]
pub const MNEMONICS: [(&str, Kind); 77] = {
    use Kind::*;
    [
        ("ADD", Add), ("SUB", Sub), ("MUL", Mul), ("DIV", Div), ("MOD", Mod), ("NOT", Not),
        ("INF", Inf), ("INFEQ", InfEq), ("SUP", Sup), ("SUPEQ", SupEq),
        ("FADD", FAdd), ("FSUB", FSub), ("FMUL", FMul), ("FDIV", FDiv), ("FSIN", FSin), ("FCOS", FCos),
        ("FINF", FInf), ("FINFEQ", FInfEq), ("FSUP", FSup), ("FSUPEQ", FSupEq),
        ("AND", And), ("OR", Or), ("EQUAL", Equal), ("CHECK", Check), ("PADD", PAdd),
        ("CONCAT", Concat), ("CHRCODE", ChrCode), ("STRLEN", StrLen), ("CHARAT", CharAt),
        ("ATOI", AtoI), ("ATOF", AtoF), ("ITOF", ItoF), ("FTOI", FtoI), ("STRI", StrI), ("STRF", StrF),
        ("PUSHI", PushI), ("PUSHN", PushN), ("PUSHF", PushF), ("PUSHS", PushS), ("PUSHG", PushG), ("PUSHL", PushL),
        ("PUSHSP", PushSp), ("PUSHFP", PushFp), ("PUSHGP", PushGp), ("PUSHST", PushSt), ("PUSHA", PushA),
        ("LOAD", Load), ("LOADN", LoadN), ("STOREL", StoreL), ("STOREG", StoreG), ("STORE", Store), ("STOREN", StoreN),
        ("DUP", Dup), ("DUPN", DupN), ("COPY", Copy), ("COPYN", CopyN), ("POP", Pop), ("POPN", PopN), ("SWAP", Swap),
        ("ALLOC", Alloc), ("ALLOCN", AllocN), ("FREE", Free), ("POPST", PopSt),
        ("WRITEI", WriteI), ("WRITEF", WriteF), ("WRITES", WriteS), ("WRITELN", WriteLn), ("WRITECHR", WriteChr),
        ("READ", Read), ("JUMP", Jump), ("JZ", Jz), ("CALL", Call), ("RETURN", Return),
        ("START", Start), ("NOP", Nop), ("ERR", Abort), ("STOP", Halt),
    ]
};

#[derive(Clone, Copy, Debug)]
pub struct Op {
    pub kind: Kind,
    /// The operand as a number, or CHECK's lower bound.
    pub number: f64,
    /// The operand as an index, offset or count; a label's instruction; a string's place among the
    /// literals; or CHECK's upper bound.
    pub index: i64,
}

impl Kind {
    /// How many values it takes and gives, leaving out those that depend on a count.
    pub fn stack_use(self) -> (usize, usize) {
        use Kind::*;
        match self {
            Add | Sub | Mul | Div | Mod | Inf | InfEq | Sup | SupEq | And | Or | Equal => (2, 1),
            FAdd | FSub | FMul | FDiv | FInf | FInfEq | FSup | FSupEq | PAdd | Concat | CharAt
            | LoadN => (2, 1),
            Not | FSin | FCos | Check | ChrCode | StrLen | AtoI | AtoF | ItoF | FtoI | StrI
            | StrF => (1, 1),
            Load | AllocN => (1, 1),
            PushI | PushF | PushS | PushG | PushL | PushSp | PushFp | PushGp | PushSt | PushA
            | Alloc | Read => (0, 1),
            StoreL | StoreG | DupN | CopyN | PopN | Free | WriteI | WriteF | WriteS | WriteChr
            | Jz | Call => (1, 0),
            Store => (2, 0),
            StoreN => (3, 0),
            Swap => (2, 2),
            PushN | Dup | Copy | Pop | PopSt | WriteLn | Jump | Return | Start | Nop | Abort
            | Halt | End => (0, 0),
        }
    }

    /// The result of an instruction on one number (`top`) or two. Its caller checks for a zero divisor.
    #[inline(always)]
    pub fn calculate(self, second: f64, top: f64) -> f64 {
        use Kind::*;
        let is_true = |number: f64| number != 0.0 && !number.is_nan();
        match self {
            Add | FAdd => second + top,
            Sub | FSub => second - top,
            Mul | FMul => second * top,
            FDiv => second / top,
            Div => ((second / top).trunc() % 4_294_967_296.0) as i64 as i32 as f64,
            Mod => second % top,
            Inf | FInf => (second < top).into(),
            InfEq | FInfEq => (second <= top).into(),
            Sup | FSup => (second > top).into(),
            SupEq | FSupEq => (second >= top).into(),
            And => (is_true(second) && is_true(top)).into(),
            Or => (is_true(second) || is_true(top)).into(),
            Not => (top == 0.0).into(),
            FSin => top.sin(),
            FCos => top.cos(),
            FtoI => top.trunc(),
            _ => top,
        }
    }
}
