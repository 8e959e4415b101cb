//! `stackstep trace`: the course's own trace where it has one, and ours elsewhere.

use anyhow::Result;

use super::exit::Exit;
use super::options::RunOptions;
use super::run::Runner;
use crate::model::{CellId, InstructionId, SectionKind, Vm};
use crate::source::words::visible;

const VALUES_SHOWN: usize = 8;

pub fn main(options: &RunOptions) -> Result<Exit> {
    trace(Runner::open(options)?)
}

pub fn trace(mut runner: Runner) -> Result<Exit> {
    let course_trace = runner.run.point.vm.course_trace();
    let is_the_courses = course_trace.is_some();
    if let Some(trace) = course_trace {
        trace.heading(&runner.launch.file.name, &mut runner.out);
    }
    loop {
        let step = runner.run.point.step;
        let next = runner.run.point.vm.next_instruction();
        let event = runner.run.run(1);
        if runner.run.point.step > step {
            let instruction = next.expect("a step that ran had an instruction");
            if is_the_courses {
                write_course_line(&mut runner, instruction);
            } else {
                write_own_line(&mut runner, instruction);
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

fn write_course_line(runner: &mut Runner, instruction: InstructionId) {
    let trace = runner.run.point.vm.course_trace();
    let trace = trace.expect("a machine has its course's trace at every step");
    trace.instruction(instruction, &mut runner.out);
    runner.out.extend_from_slice(runner.run.tape.output());
    runner.run.tape.drop_output();
    trace.state(&mut runner.out);
}

/// The step, the line, the instruction, the working values after it, and what it printed.
fn write_own_line(runner: &mut Runner, instruction: InstructionId) {
    let listing = &runner.program.listing;
    let step = runner.run.point.step;
    let line = listing.line_of(instruction);
    let text = listing.site(instruction).text;
    let frame = innermost_frame(&*runner.run.point.vm);
    let mut row = format!("{step:>7}  line {line:<4} {text:<24} {frame}");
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
