//! The names of the 77 instructions.

use super::op::Kind;
use crate::machines::common::Word;

/// An instruction's name, in capitals, and what it stands for.
#[derive(Clone, Copy)]
pub struct Mnemonic {
    pub name: &'static str,
    pub kind: Kind,
}

const fn mnemonic(name: &'static str, kind: Kind) -> Mnemonic {
    Mnemonic { name, kind }
}

/// Every instruction.
pub static MNEMONICS: [Mnemonic; 77] = [
    mnemonic("ADD", Kind::Add),
    mnemonic("SUB", Kind::Sub),
    mnemonic("MUL", Kind::Mul),
    mnemonic("DIV", Kind::Div),
    mnemonic("MOD", Kind::Mod),
    mnemonic("NOT", Kind::Not),
    mnemonic("INF", Kind::Inf),
    mnemonic("INFEQ", Kind::InfEq),
    mnemonic("SUP", Kind::Sup),
    mnemonic("SUPEQ", Kind::SupEq),
    mnemonic("FADD", Kind::FAdd),
    mnemonic("FSUB", Kind::FSub),
    mnemonic("FMUL", Kind::FMul),
    mnemonic("FDIV", Kind::FDiv),
    mnemonic("FSIN", Kind::FSin),
    mnemonic("FCOS", Kind::FCos),
    mnemonic("FINF", Kind::FInf),
    mnemonic("FINFEQ", Kind::FInfEq),
    mnemonic("FSUP", Kind::FSup),
    mnemonic("FSUPEQ", Kind::FSupEq),
    mnemonic("AND", Kind::And),
    mnemonic("OR", Kind::Or),
    mnemonic("EQUAL", Kind::Equal),
    mnemonic("CHECK", Kind::Check),
    mnemonic("PADD", Kind::PAdd),
    mnemonic("CONCAT", Kind::Concat),
    mnemonic("CHRCODE", Kind::ChrCode),
    mnemonic("STRLEN", Kind::StrLen),
    mnemonic("CHARAT", Kind::CharAt),
    mnemonic("ATOI", Kind::AtoI),
    mnemonic("ATOF", Kind::AtoF),
    mnemonic("ITOF", Kind::ItoF),
    mnemonic("FTOI", Kind::FtoI),
    mnemonic("STRI", Kind::StrI),
    mnemonic("STRF", Kind::StrF),
    mnemonic("PUSHI", Kind::PushI),
    mnemonic("PUSHN", Kind::PushN),
    mnemonic("PUSHF", Kind::PushF),
    mnemonic("PUSHS", Kind::PushS),
    mnemonic("PUSHG", Kind::PushG),
    mnemonic("PUSHL", Kind::PushL),
    mnemonic("PUSHSP", Kind::PushSp),
    mnemonic("PUSHFP", Kind::PushFp),
    mnemonic("PUSHGP", Kind::PushGp),
    mnemonic("PUSHST", Kind::PushSt),
    mnemonic("PUSHA", Kind::PushA),
    mnemonic("LOAD", Kind::Load),
    mnemonic("LOADN", Kind::LoadN),
    mnemonic("STOREL", Kind::StoreL),
    mnemonic("STOREG", Kind::StoreG),
    mnemonic("STORE", Kind::Store),
    mnemonic("STOREN", Kind::StoreN),
    mnemonic("DUP", Kind::Dup),
    mnemonic("DUPN", Kind::DupN),
    mnemonic("COPY", Kind::Copy),
    mnemonic("COPYN", Kind::CopyN),
    mnemonic("POP", Kind::Pop),
    mnemonic("POPN", Kind::PopN),
    mnemonic("SWAP", Kind::Swap),
    mnemonic("ALLOC", Kind::Alloc),
    mnemonic("ALLOCN", Kind::AllocN),
    mnemonic("FREE", Kind::Free),
    mnemonic("POPST", Kind::PopSt),
    mnemonic("WRITEI", Kind::WriteI),
    mnemonic("WRITEF", Kind::WriteF),
    mnemonic("WRITES", Kind::WriteS),
    mnemonic("WRITELN", Kind::WriteLn),
    mnemonic("WRITECHR", Kind::WriteChr),
    mnemonic("READ", Kind::Read),
    mnemonic("JUMP", Kind::Jump),
    mnemonic("JZ", Kind::Jz),
    mnemonic("CALL", Kind::Call),
    mnemonic("RETURN", Kind::Return),
    mnemonic("START", Kind::Start),
    mnemonic("NOP", Kind::Nop),
    mnemonic("ERR", Kind::Abort),
    mnemonic("STOP", Kind::Halt),
];

/// Every name.
pub fn all() -> impl Iterator<Item = &'static str> + Clone {
    MNEMONICS.iter().map(|mnemonic| mnemonic.name)
}

/// The mnemonic that a text spells, in any case.
pub fn find(text: &str) -> Option<Mnemonic> {
    let mut known = MNEMONICS.iter().copied();
    known.find(|mnemonic| mnemonic.name.eq_ignore_ascii_case(text))
}

/// The mnemonic that the grammar has matched.
pub fn of_word(word: Word) -> Mnemonic {
    find(word.text).expect("the grammar and the table have the same mnemonics")
}

/// Where an instruction stands in [`MNEMONICS`].
pub fn position_of(kind: Kind) -> usize {
    let position = MNEMONICS.iter().position(|mnemonic| mnemonic.kind == kind);
    position.expect("every instruction has a mnemonic")
}
