//! `stackstep trace`: the course's own trace where it has one, and ours elsewhere.

use std::io::Write;

use anyhow::Result;

use super::exit::Exit;
use super::options::RunOptions;
use super::run::Runner;
use crate::model::SectionKind;
use crate::source::words::visible;

const VALUES_SHOWN: usize = 8;

pub fn main(options: &RunOptions) -> Result<Exit> {
    trace(Runner::open(options)?)
}

pub fn trace(mut runner: Runner) -> Result<Exit> {
    let course = runner.machine.point.vm.course_trace();
    let is_the_courses = course.is_some();
    course.inspect(|trace| trace.heading(&runner.launch.file.name, &mut runner.out));
    loop {
        let (step, instruction) = (
            runner.machine.point.step,
            runner.machine.point.vm.next_instruction(),
        );
        let event = runner.machine.run(1);
        if let Some(instruction) = instruction.filter(|_| runner.machine.point.step > step) {
            if is_the_courses {
                course_line(&mut runner, instruction.index())
            } else {
                own_line(&mut runner, instruction.index())?
            }
        }
        if let Some(finish) = runner.handle(event)? {
            return runner.conclude(&finish, is_the_courses);
        }
    }
}

fn course_line(runner: &mut Runner, instruction: usize) {
    let Some(trace) = runner.machine.point.vm.course_trace() else {
        return;
    };
    trace.instruction(
        crate::model::InstructionId::new(instruction),
        &mut runner.out,
    );
    runner.out.extend_from_slice(runner.machine.tape.output());
    runner.machine.tape.drop_output();
    trace.state(&mut runner.out);
}

/// The step, the line, the instruction, the working values after it, and what it printed.
fn own_line(runner: &mut Runner, instruction: usize) -> Result<()> {
    let (listing, point) = (&runner.program.listing, &runner.machine.point);
    let frame = point
        .vm
        .frame(crate::model::FrameId::new(point.vm.depth() - 1));
    let working = frame
        .sections
        .iter()
        .rfind(|section| section.kind == SectionKind::Wstack)
        .map_or(0..0, |section| section.cells.clone());
    let first = working
        .start
        .max(working.end.saturating_sub(VALUES_SHOWN as u64));
    let values = (first..working.end)
        .filter_map(|cell| point.vm.read(cell))
        .map(|value| value.to_string());
    let values: Vec<String> = (first > working.start)
        .then(|| "…".into())
        .into_iter()
        .chain(values)
        .collect();
    let printed = match runner.machine.tape.output() {
        [] => String::new(),
        bytes => format!("  prints {:?}", String::from_utf8_lossy(bytes)),
    };
    let (line, text) = (
        listing.line_of(crate::model::InstructionId::new(instruction)),
        listing
            .site(crate::model::InstructionId::new(instruction))
            .text,
    );
    let text = format!(
        "{:>7}  line {line:<4} {text:<24} {} [{}]{printed}",
        point.step,
        frame.name,
        values.join(", ")
    );
    runner.machine.tape.drop_output();
    Ok(writeln!(runner.out, "{}", visible(&text))?)
}
