//! The whole state as JSON. Its keys are a contract: they may be added to, but never changed.

use serde_json::{Map, Value as Json, json};

use super::{add_program_line, merge, value};
use crate::commands::Debugger;
use crate::model::{FrameId, SectionKind, Vm};
use crate::timeline::Status;

/// A program that is about to read counts as waiting only if no more input can be had without the user.
pub(super) fn state(debugger: &Debugger, is_input_exhausted: bool) -> Json {
    let session = debugger.session();
    let vm = session.vm();
    let mut fault = None;
    let status = match debugger.status() {
        Status::NeedsInput if is_input_exhausted => "input",
        Status::Paused | Status::NeedsInput => "paused",
        Status::Ended => "ended",
        Status::Fault(cause) => {
            fault = Some(cause);
            "fault"
        }
    };
    let mut registers = Map::new();
    let mut modes = Map::new();
    for register in vm.registers() {
        let shown = value(&register.value);
        // A register that is no number, such as an output mode, stands beside the others.
        let home = if shown.is_number() {
            &mut registers
        } else {
            &mut modes
        };
        home.insert(register.name.into(), shown);
    }
    let frames: Vec<Json> = (0..vm.depth())
        .map(|index| frame(vm, FrameId::new(index)))
        .collect();
    let mut state = json!({
        "step": session.step(),
        "status": status,
        "line": vm.next_instruction().map(|next| session.listing().line_of(next)),
        "registers": registers,
        "output": String::from_utf8_lossy(debugger.output()),
        "frames": frames,
        "machine": session.launch().machine.id,
        "fault": fault.map(|fault| &fault.message),
        "code": fault.map(|fault| fault.code),
        "result": vm.result().as_ref().map(value),
    });
    merge(&mut state, modes.into());
    add_program_line(&mut state, vm, vm.innermost_frame());
    state
}

fn frame(vm: &dyn Vm, id: FrameId) -> Json {
    let frame = vm.frame(id);
    let values = |kind: SectionKind| -> Vec<Json> {
        let values = frame.cells_of(kind).filter_map(|cell| vm.read(cell));
        values.map(|each| value(&each)).collect()
    };
    json!({
        "name": frame.name,
        "preamble": values(SectionKind::Preamble),
        "vstack": values(SectionKind::Vstack),
        "wstack": values(SectionKind::Wstack),
    })
}
