//! The whole state as JSON. Its keys are a contract: they may be added to, but never changed.

use serde_json::{Map, Value as Json, json};

use super::Session;
use crate::model::{SectionKind, Value, Vm};
use crate::timeline::Status;

impl Session {
    /// A program that is about to read waits only if no more input can be had without the user.
    pub fn state_json(&self, is_input_exhausted: bool) -> String {
        let (timeline, vm) = (&self.timeline, self.vm());
        let (status, fault) = match timeline.status() {
            Status::NeedsInput if is_input_exhausted => ("input", None),
            Status::Paused | Status::NeedsInput => ("paused", None),
            Status::Ended => ("ended", None),
            Status::Fault(fault) => ("fault", Some(&fault.message)),
        };
        // A register that is no number, such as an output mode, stands beside the others.
        let registers = vm
            .registers()
            .into_iter()
            .map(|register| (register.name.to_owned(), value(register.value)));
        let (registers, modes): (Map<_, _>, Map<_, _>) =
            registers.partition(|(_, value)| value.is_number());
        let mut state = json!({
            "step": timeline.step(),
            "status": status,
            "line": vm.next_instruction().map(|next| self.listing().line_of(next)),
            "registers": registers,
            "output": String::from_utf8_lossy(timeline.output()),
            "frames": (0..vm.depth()).map(|index| frame(vm, index)).collect::<Vec<_>>(),
            "machine": self.launch.machine.id,
            "fault": fault,
            "result": vm.result().map(value),
        });
        state
            .as_object_mut()
            .into_iter()
            .for_each(|state| state.extend(modes.clone()));
        state.to_string()
    }
}

fn frame(vm: &dyn Vm, index: usize) -> Json {
    let frame = vm.frame(crate::model::FrameId::new(index));
    let cells = |kind: SectionKind| -> Vec<Json> {
        let ids = frame
            .sections
            .iter()
            .filter(|section| section.kind == kind)
            .flat_map(|section| section.cells.clone());
        ids.filter_map(|id| vm.read(id)).map(value).collect()
    };
    json!({
        "name": frame.name,
        "preamble": cells(SectionKind::Preamble),
        "vstack": cells(SectionKind::Vstack),
        "wstack": cells(SectionKind::Wstack),
    })
}

fn value(value: Value) -> Json {
    match value {
        Value::Integer(number) | Value::Address(number) => number.into(),
        Value::Real(number, _) if number.is_finite() => number.into(),
        Value::Real(_, text) | Value::Other(text) => text.into(),
    }
}
