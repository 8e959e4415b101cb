//! `stackstep trace`: the course's own trace where it has one, and ours elsewhere.

use anyhow::Result;

use super::console;
use super::exit::Exit;
use super::options::RunOptions;
use super::run::Runner;
use crate::model::{CellId, CycleTrace, InstructionId, Register, SectionKind, Vm};
use crate::source::words::visible;

const VALUES_SHOWN: usize = 8;
const INSTRUCTION_COLUMNS: usize = 24;
const MICROINSTRUCTION_COLUMNS: usize = 48;

pub fn main(options: &RunOptions) -> Result<Exit> {
    trace(Runner::open(options)?)
}

pub fn trace(mut runner: Runner) -> Result<Exit> {
    if let Some(trace) = runner.program.image.cycle_trace(&[]) {
        return trace_cycles(runner, trace, false);
    }
    let is_microcode = runner.launch.is_microcode();
    let course_trace = runner.run.point.vm.course_trace();
    let is_the_courses = course_trace.is_some();
    if let Some(trace) = course_trace {
        trace.heading(&runner.launch.file.name, &mut runner.out);
    }
    loop {
        let step = runner.run.point.step;
        let next = runner.run.point.vm.next_instruction();
        let registers = is_microcode.then(|| runner.run.point.vm.registers());
        let event = runner.run.run(1);
        if runner.run.point.step > step {
            let instruction = next.expect("a step that ran had an instruction");
            if is_the_courses {
                write_course_line(&mut runner, instruction);
            } else {
                write_own_line(&mut runner, instruction, registers);
            }
        }
        if let Some(finish) = runner.handle(event)? {
            if is_the_courses {
                runner.out.extend(runner.run.closing_output(&finish));
            }
            return runner.conclude(&finish);
        }
    }
}

/// The course's trace of microcode. It can wait for Enter before each cycle that it shows.
pub fn trace_cycles(
    mut runner: Runner,
    mut trace: Box<dyn CycleTrace>,
    waits: bool,
) -> Result<Exit> {
    let program_name = runner
        .launch
        .interpreted
        .as_ref()
        .map(|file| file.name.as_str());
    let heading = trace.heading(&runner.launch.file.name, program_name);
    runner.out.extend(heading.bytes());
    trace.write(&*runner.run.point.vm, &mut runner.out);
    loop {
        if waits && trace.is_showing_cycles() && runner.run.point.vm.next_instruction().is_some() {
            runner.flush()?;
            console::read_line();
        }
        let step = runner.run.point.step;
        let event = runner.run.run(1);
        if runner.run.point.step > step {
            trace.write(&*runner.run.point.vm, &mut runner.out);
        }
        if let Some(finish) = runner.handle(event)? {
            runner.out.extend(runner.run.closing_output(&finish));
            return runner.conclude(&finish);
        }
    }
}

fn write_course_line(runner: &mut Runner, instruction: InstructionId) {
    let trace = runner.run.point.vm.course_trace();
    let trace = trace.expect("a machine has its course's trace at every step");
    trace.instruction(instruction, &mut runner.out);
    runner.out.extend_from_slice(runner.run.tape.output());
    runner.run.tape.drop_output();
    trace.state(&mut runner.out);
}

/// The step, the line, the instruction, the working values after it, and what it printed.
///
/// Microcode gives its registers as they were before the step, and has those that changed shown too.
fn write_own_line(runner: &mut Runner, instruction: InstructionId, before: Option<Vec<Register>>) {
    let listing = &runner.program.listing;
    let step = runner.run.point.step;
    let line = listing.line_of(instruction);
    let text = listing.site(instruction).text;
    let frame = innermost_frame(&*runner.run.point.vm);
    let width = if before.is_some() {
        MICROINSTRUCTION_COLUMNS
    } else {
        INSTRUCTION_COLUMNS
    };
    let mut row = format!("{step:>7}  line {line:<4} {text:<width$} {frame}");
    if let Some(before) = before {
        for (old, new) in before.iter().zip(runner.run.point.vm.registers()) {
            if new.cell.is_some() && new.value != old.value {
                row += &format!("  {}={}", new.name, new.value);
            }
        }
    }
    let printed = runner.run.tape.output();
    if !printed.is_empty() {
        row += &format!("  prints {:?}", String::from_utf8_lossy(printed));
    }
    runner.run.tape.drop_output();
    runner.out.extend_from_slice(visible(&row).as_bytes());
    runner.out.push(b'\n');
}

/// "fib [1, 6]"
fn innermost_frame(vm: &dyn Vm) -> String {
    let frame = vm.frame(vm.innermost_frame());
    let topmost: Vec<CellId> = frame
        .cells_of(SectionKind::Wstack)
        .rev()
        .take(VALUES_SHOWN + 1)
        .collect();
    let values = topmost.iter().rev().filter_map(|&cell| vm.read(cell));
    let mut values: Vec<String> = values.map(|value| value.to_string()).collect();
    if values.len() > VALUES_SHOWN {
        values[0] = "…".into();
    }
    format!("{} [{}]", frame.name, values.join(", "))
}
