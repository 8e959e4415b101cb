//! Where a run first differs from that of the mended program.
//!
//! The two run side by side. They are compared whenever both are about to start a statement that
//! the change left alone, since inside the change they are bound to differ.

use super::{Failure, Mend};
use crate::model::{Alerts, CellId, InstructionId, Program, SectionKind, Tape, Value, Vm};
use crate::session::Launch;
use crate::source::{File, Line, Span};
use crate::timeline::{Host, Interrupted, Progress};

/// Of a frame's variables and of its top working values, this many each are compared.
const MAX_CELLS: usize = 64;

const STEPS_BETWEEN_REPORTS: u64 = 1 << 12;

/// The first step at which the program's own run is no longer as the mended one is.
#[derive(Clone, Debug, PartialEq)]
pub struct Departure {
    pub step: u64,
    pub divergence: Divergence,
}

/// What differs, in the program's own run and in the mended one.
#[derive(Clone, Debug, PartialEq)]
pub enum Divergence {
    Variable {
        name: String,
        own: Value,
        mended: Value,
    },
    /// The top working values, oldest first.
    WorkingValues { own: Vec<Value>, mended: Vec<Value> },
    /// The line that runs next. `None` if the run is over.
    Path {
        own: Option<Line>,
        mended: Option<Line>,
    },
    /// What has been printed since the two last agreed.
    Output { own: Vec<u8>, mended: Vec<u8> },
    /// The program's own run can go no further, and the mended one can.
    Stuck,
}

impl Departure {
    /// Runs the failing case on the program and on a mended one, until they part.
    pub fn find(
        launch: &Launch,
        program: &Program,
        failure: &Failure,
        mend: &Mend,
        host: &mut dyn Host,
    ) -> Result<Self, Interrupted> {
        let mended_launch = launch.with_file(File::new(&launch.file.name, mend.text.as_bytes()));
        let mended_program = mended_launch
            .load()
            .expect("a mend has been assembled before");
        let old_length = program.listing.source.text.len();
        let new_end = mend.span.end + mend.text.len() - old_length;
        let mut own = Side::start(launch, program, failure, mend.span, mend.span);
        let new_span = Span::new(mend.span.start, new_end);
        let mut mended = Side::start(
            &mended_launch,
            &mended_program,
            failure,
            new_span,
            mend.span,
        );

        let mut next_report = STEPS_BETWEEN_REPORTS;
        loop {
            own.pass_the_change(failure.trial.steps);
            mended.pass_the_change(u64::MAX);
            if let Some(divergence) = compare(&own, &mended) {
                return Ok(Self {
                    step: own.step,
                    divergence,
                });
            }
            own.tape.drop_output();
            mended.tape.drop_output();
            mended.pass_a_statement();
            if !own.pass_a_statement() {
                return Ok(Self {
                    step: own.step,
                    divergence: Divergence::Stuck,
                });
            }
            if own.step >= next_report {
                next_report = own.step + STEPS_BETWEEN_REPORTS;
                if !host.keep_going(Progress::Searching { step: own.step }) {
                    return Err(Interrupted::ByHost);
                }
            }
        }
    }
}

/// One of the two runs.
struct Side<'a> {
    program: &'a Program,
    vm: Box<dyn Vm>,
    tape: Tape,
    step: u64,
    is_stuck: bool,
    /// Where the change lies in this side's text, and in the program's own.
    changed: Span,
    changed_in_own: Span,
}

impl<'a> Side<'a> {
    fn start(
        launch: &Launch,
        program: &'a Program,
        failure: &Failure,
        changed: Span,
        changed_in_own: Span,
    ) -> Self {
        let vm = launch.boot_with(program, &failure.case.setup(&launch.setup));
        let mut tape = Tape::default();
        tape.feed(&failure.case.input);
        tape.end_input();
        Self {
            program,
            vm: vm.expect("the case has been run before"),
            tape,
            step: 0,
            is_stuck: false,
            changed,
            changed_in_own,
        }
    }

    fn start_of(&self, instruction: InstructionId) -> usize {
        self.program.listing.site(instruction).span.start
    }

    /// Where the next statement starts, as an offset into the program's own text.
    fn position(&self) -> Option<usize> {
        let start = self.start_of(self.vm.next_instruction()?);
        if start < self.changed.end {
            return Some(start);
        }
        Some(start - self.changed.end + self.changed_in_own.end)
    }

    /// Returns whether there was an instruction that could run.
    fn run_one(&mut self) -> bool {
        let slice = self.vm.run(&mut self.tape, 1, &mut Alerts::default());
        self.step += slice.steps;
        self.is_stuck = slice.steps == 0 && self.vm.next_instruction().is_some();
        slice.steps > 0
    }

    /// Runs the instructions that one statement became. Returns false if none could run.
    fn pass_a_statement(&mut self) -> bool {
        let first_step = self.step;
        while let Some(instruction) = self.vm.next_instruction()
            && self.run_one()
            && self.vm.next_instruction() == Some(instruction.next())
            && self.start_of(instruction) == self.start_of(instruction.next())
        {}
        self.step > first_step
    }

    /// The limit is for a change that is an endless loop by itself.
    fn pass_the_change(&mut self, step_limit: u64) {
        let changed = self.changed.start..self.changed.end;
        while let Some(next) = self.vm.next_instruction()
            && changed.contains(&self.start_of(next))
            && self.step < step_limit
            && self.run_one()
        {}
    }

    fn cells(&self, kind: SectionKind) -> Vec<CellId> {
        let frame = self.vm.frame(self.vm.innermost_frame());
        let mut cells: Vec<CellId> = frame.cells_of(kind).rev().take(MAX_CELLS).collect();
        cells.reverse();
        cells
    }

    fn working_values(&self) -> Vec<Value> {
        let cells = self.cells(SectionKind::Wstack).into_iter();
        cells.filter_map(|cell| self.value(cell)).collect()
    }

    /// A reference is known by what it refers to, since a change can renumber what comes after it.
    fn value(&self, cell: CellId) -> Option<Value> {
        match self.vm.read(cell)? {
            Value::Other(text) => {
                let note = self.vm.cell(self.vm.innermost_frame(), cell).note;
                Some(Value::Other(if note.is_empty() { text } else { note }))
            }
            number => Some(number),
        }
    }
}

fn compare(own: &Side, mended: &Side) -> Option<Divergence> {
    if own.is_stuck {
        return Some(Divergence::Stuck);
    }
    if own.tape.output() != mended.tape.output() {
        return Some(Divergence::Output {
            own: own.tape.output().to_vec(),
            mended: mended.tape.output().to_vec(),
        });
    }
    if own.position() != mended.position() {
        let source = &own.program.listing.source;
        let line = |side: &Side| side.position().map(|offset| source.line_at(offset));
        return Some(Divergence::Path {
            own: line(own),
            mended: line(mended),
        });
    }
    let mended_variables = mended.cells(SectionKind::Vstack);
    for (cell, mended_cell) in own
        .cells(SectionKind::Vstack)
        .into_iter()
        .zip(mended_variables)
    {
        if let (Some(own_value), Some(mended_value)) = (own.value(cell), mended.value(mended_cell))
            && own_value != mended_value
        {
            return Some(Divergence::Variable {
                name: own.vm.cell(own.vm.innermost_frame(), cell).name,
                own: own_value,
                mended: mended_value,
            });
        }
    }
    let own_values = own.working_values();
    let mended_values = mended.working_values();
    if own_values != mended_values {
        return Some(Divergence::WorkingValues {
            own: own_values,
            mended: mended_values,
        });
    }
    None
}
