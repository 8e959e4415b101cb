//! Checks that every instruction is whole, and that its operands refer to something.

use super::damaged;
use crate::machines::ejvm::limits::MAX_METHOD_BYTES;
use crate::machines::intvm::{
    Instruction, MAX_INSTRUCTIONS, Method, Module, OUTPUT_MODES, Operand, too_many_instructions,
};
use crate::source::{Diagnostic, Place, codes};

/// Checks the code of every method.
pub fn check(module: &Module) -> Result<(), Diagnostic> {
    let mut instructions = 0;
    for method in &module.methods {
        check_size(method)?;
        let addresses = instruction_addresses(module, method)?;
        // The engine would refuse it too, but only after all of it has been disassembled.
        instructions += addresses.len();
        if instructions > MAX_INSTRUCTIONS {
            return Err(too_many_instructions());
        }
        for &address in &addresses {
            let instruction = decode(module, method, address)?;
            check_indices(module, method, &instruction)?;
            check_jump(method, &instruction, &addresses)?;
        }
    }
    Ok(())
}

fn check_size(method: &Method) -> Result<(), Diagnostic> {
    let size = method.code.len();
    if size <= MAX_METHOD_BYTES {
        return Ok(());
    }
    let name = &method.name;
    let message = format!("text of `{name}` has {size} bytes, and the limit is {MAX_METHOD_BYTES}");
    let place = Place::Byte(method.code.start);
    Err(Diagnostic::error(codes::LIMIT_EXCEEDED, place, message))
}

fn instruction_addresses(module: &Module, method: &Method) -> Result<Vec<usize>, Diagnostic> {
    let mut addresses = Vec::new();
    let mut address = method.code.start;
    while address < method.code.end {
        addresses.push(address);
        address = decode(module, method, address)?.end();
    }
    Ok(addresses)
}

fn decode<'a>(
    module: &'a Module,
    method: &Method,
    address: usize,
) -> Result<Instruction<'a>, Diagnostic> {
    let bytes = &module.bytes[..method.code.end];
    let decoded = module.set.decode(bytes, address, false);
    decoded.map_err(|cause| damaged(address, format!("text of `{}`: {cause}", method.name)))
}

fn check_indices(
    module: &Module,
    method: &Method,
    instruction: &Instruction,
) -> Result<(), Diagnostic> {
    for (operand, index) in instruction.typed_operands() {
        let (count, field) = match operand {
            Operand::Local | Operand::WideLocal => (method.slots(), "pcnt + lcnt"),
            Operand::Method => (module.methods.len(), "mcnt"),
            Operand::Constant => (module.constants.len(), "ccnt"),
            Operand::Message => (module.messages.len(), "errcnt"),
            Operand::Mode => (OUTPUT_MODES.len(), "the number of output modes"),
            Operand::Byte | Operand::Short | Operand::Label => continue,
        };
        if index as usize >= count {
            let complaint = format!("has index {index}, but {field} is {count}");
            return Err(bad_operand(method, instruction, &complaint));
        }
    }
    Ok(())
}

fn check_jump(
    method: &Method,
    instruction: &Instruction,
    addresses: &[usize],
) -> Result<(), Diagnostic> {
    let Some(target) = instruction.target() else {
        return Ok(());
    };
    // A label may stand after a method's last instruction.
    if target == method.code.end || addresses.binary_search(&target).is_ok() {
        return Ok(());
    }
    let offset = instruction.operands[0];
    let complaint = format!("has offset {offset}, which leads to no instruction of the method");
    Err(bad_operand(method, instruction, &complaint))
}

fn bad_operand(method: &Method, instruction: &Instruction, complaint: &str) -> Diagnostic {
    let mnemonic = &instruction.entry.mnemonic;
    let message = format!("text of `{}`: {mnemonic} {complaint}", method.name);
    damaged(instruction.address + 1, message)
}
