//! What a search for a faulty line is told about each instruction.

use crate::machines::ewvm::op::Kind;
use crate::model::{Family, OperandKind};

/// The operands that an instruction is written with.
pub fn operand_kinds(kind: Kind) -> &'static [OperandKind] {
    use Kind::*;
    match kind {
        PushI | PushN | PushSt | Load | Store | Dup | Copy | Pop | Alloc => &[OperandKind::Number],
        PushG | PushL | StoreG | StoreL => &[OperandKind::Variable],
        PushF | PushS | Abort => &[OperandKind::Literal],
        Jump | Jz => &[OperandKind::Label],
        PushA => &[OperandKind::Method],
        Check => &[OperandKind::Number, OperandKind::Number],
        _ => &[],
    }
}

/// The instructions that one is easily taken for.
pub fn family(kind: Kind) -> Family {
    use Kind::*;
    match kind {
        PushI | PushF | PushS | PushN | PushGp | PushFp => Family::Push,
        PushG | PushL => Family::Load,
        StoreG | StoreL => Family::Store,
        Dup | Copy | Pop | Swap => Family::Shuffle,
        Add | Sub | Mul | Div | Mod | Not | Inf | InfEq | Sup | SupEq => Family::Compute,
        FAdd | FSub | FMul | FDiv | FSin | FCos | FInf | FInfEq | FSup | FSupEq => Family::Compute,
        And | Or | Equal | Concat | ChrCode | StrLen | CharAt => Family::Compute,
        AtoI | AtoF | ItoF | FtoI | StrI | StrF => Family::Compute,
        Jz => Family::Branch,
        Jump => Family::Jump,
        PushA | Call => Family::Call,
        Return | Halt => Family::Return,
        Read => Family::Input,
        WriteI | WriteF | WriteS | WriteLn | WriteChr => Family::Output,
        Load | LoadN | Store | StoreN | PAdd | Alloc | AllocN => Family::Heap,
        // Students hardly write these, or the lack of one seldom shows in the output.
        PushSp | PushSt | PopSt | Free | DupN | CopyN | PopN => Family::Other,
        Check | Start | Nop | Abort | End => Family::Other,
    }
}
