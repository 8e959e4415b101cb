//! How a run's troubles are told outside the screen.

use std::path::Path;

use super::{Launch, call_chain};
use crate::machines;
use crate::model::{Fault, Listing, Vm};
use crate::source::words::{count, list, visible};
use crate::source::{Diagnostic, Look, Place, Severity, render};
use crate::timeline::Cycle;

const STRETCHES_NAMED: usize = 6;

pub fn endless_loop(listing: &Listing, cycle: &Cycle) -> Fault {
    let mut lines: Vec<usize> = cycle
        .instructions
        .iter()
        .map(|&instruction| {
            listing
                .line_of(crate::model::InstructionId::new(instruction))
                .number()
        })
        .collect();
    lines.sort();
    lines.dedup();
    let stretches = lines.chunk_by(|&line, &next| {
        listing.code_line_from(crate::source::Line::new(line + 1))
            == Some(crate::source::Line::new(next))
    });
    let mut named: Vec<String> = stretches
        .map(|stretch| {
            if let [first, .., last] = stretch {
                format!("{first}-{last}")
            } else {
                stretch[0].to_string()
            }
        })
        .collect();
    if named.len() > STRETCHES_NAMED {
        named.splice(STRETCHES_NAMED.., ["others".into()]);
    }
    let lines = format!(
        "line{} {}",
        if lines.len() == 1 { "" } else { "s" },
        list(named, "and")
    );
    let message = format!(
        "endless loop in {lines}: the machine is in exactly the same state every {}, so it can never end",
        count(cycle.length, "step").trim_start_matches("1 ")
    );
    Fault::new(crate::source::codes::UNSORTED, message)
        .with_hint("find the value that is meant to end the loop: it is the same on every lap")
}

/// A fault or warning of a run, at its instruction.
pub fn diagnostic(
    listing: &Listing,
    severity: Severity,
    instruction: Option<usize>,
    fault: &Fault,
) -> Diagnostic {
    let place = instruction.map_or(Place::WholeFile, |instruction| {
        listing.place_of(crate::model::InstructionId::new(instruction))
    });
    Diagnostic {
        code: fault.code,
        severity,
        place,
        message: fault.message.clone(),
        hint: fault.hint.clone(),
    }
}

/// The fault with its line and the calls that led there.
pub fn fault(listing: &Listing, vm: &dyn Vm, fault: &Fault, look: Look) -> String {
    let mut text = render(
        &listing.source,
        &diagnostic(
            listing,
            Severity::Error,
            vm.next_instruction().map(|id| id.index()),
            fault,
        ),
        look,
    );
    text += "\ncall chain, innermost first:";
    call_chain::lines(listing, vm)
        .iter()
        .fold(text, |text, line| text + "\n  " + &visible(line))
}

/// How the debugger is to get a run's input again.
pub enum Replayed<'a> {
    /// With whether the input ended after it.
    Text(&'a [u8], bool),
    File(&'a Path),
}

/// The shell command that opens the debugger at a step of the same run.
pub fn reopening_command(launch: &Launch, input: Replayed, step: u64) -> String {
    let name = if launch.file.name == "-" {
        "FILE-THAT-WAS-PIPED"
    } else {
        &launch.file.name
    };
    let mut words: Vec<String> = vec!["stackstep".into(), name.into()];
    words.extend(launch.setup.arguments.iter().cloned());
    let is_detected = machines::detect(&launch.file, launch.spec.as_ref())
        .is_ok_and(|machine| machine.id == launch.machine.id);
    let input = match input {
        Replayed::Text([], false) => None,
        Replayed::Text(bytes, _) => Some(("--input-text", bytes.escape_ascii().to_string())),
        Replayed::File(path) => Some(("--input", path.display().to_string())),
    };
    let options = [
        (!is_detected).then(|| ("--machine", launch.machine.id.into())),
        launch
            .spec
            .as_ref()
            .map(|spec| ("--spec", spec.name.clone())),
        launch
            .setup
            .stack_size
            .map(|size| ("--stack-size", size.to_string())),
        input,
        Some(("--goto", step.to_string())),
    ];
    words.extend(
        options
            .into_iter()
            .flatten()
            .flat_map(|(flag, value)| [flag.into(), value]),
    );
    visible(
        &words
            .iter()
            .map(|word| shell_word(word))
            .collect::<Vec<_>>()
            .join(" "),
    )
}

/// Single quotes where they serve, because sh and PowerShell read those alike.
fn shell_word(word: &str) -> String {
    match shlex::try_quote(word) {
        Ok(quoted) if quoted == word || word.contains('\'') => quoted.into(),
        _ => format!("'{word}'"),
    }
}
