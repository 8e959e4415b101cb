//! What each label stands for.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::machines::common::Word;
use crate::machines::mic1::dialect::Dialect;
use crate::machines::mic1::store::HALT_ADDRESS;
use crate::machines::mic1::syntax::{Jump, Microprogram};
use crate::source::words::{clip, did_you_mean};
use crate::source::{Diagnostic, Report, Source, codes};

/// Numbers all that needs an address: the statements first, and then each label that no line bears.
pub struct Labels<'a> {
    pub dialect: Dialect,
    targets: HashMap<Cow<'a, str>, usize>,
    count: usize,
}

impl<'a> Labels<'a> {
    /// Gathers the labels, and reports those that are on two lines or on none.
    pub fn of(
        program: &Microprogram<'a>,
        dialect: Dialect,
        source: &Source,
        report: &mut Report,
    ) -> Self {
        let mut labels = Self {
            dialect,
            targets: HashMap::new(),
            count: program.statements.len(),
        };
        for (index, statement) in program.statements.iter().enumerate() {
            for &label in &statement.labels {
                if let Some(earlier) = labels.targets.insert(labels.key(label), index) {
                    let line = source.line_at(program.statements[earlier].span.start);
                    let message = format!("the label `{}` is on two lines", clip(label.text));
                    report
                        .error(codes::DUPLICATE_NAME, label.span, message)
                        .hint(format!(
                            "line {line} has it too: give one of them another name"
                        ));
                }
            }
        }
        for fix in &program.fixes {
            labels.add(fix.label);
        }
        for statement in program.with_default() {
            match statement.jump {
                Jump::Goto(label) => labels.add_use(label, program, report),
                Jump::Branch { then, otherwise } => {
                    labels.add_use(then, program, report);
                    labels.add_use(otherwise, program, report);
                }
                Jump::FallThrough | Jump::Dispatch | Jump::Halt => {}
            }
        }
        labels
    }

    /// How many things need an address.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of what a label of the microprogram stands for.
    pub fn target(&self, label: Word<'a>) -> usize {
        self.targets[&self.key(label)]
    }

    fn key(&self, label: Word<'a>) -> Cow<'a, str> {
        match self.dialect {
            Dialect::Mmv => label.text.into(),
            Dialect::Aarhus => label.text.to_lowercase().into(),
        }
    }

    fn add(&mut self, label: Word<'a>) -> usize {
        let target = *self.targets.entry(self.key(label)).or_insert(self.count);
        self.count = self.count.max(target + 1);
        target
    }

    fn add_use(&mut self, label: Word<'a>, program: &Microprogram<'a>, report: &mut Report) {
        if self.add(label) < program.statements.len() {
            return;
        }
        // The word at which the machine stops never runs, so it needs no line.
        let mut fixes = program.fixes.iter();
        let fix = fixes.rfind(|fix| fix.label.text == label.text);
        if fix.is_some_and(|fix| fix.address == HALT_ADDRESS) {
            return;
        }
        let lack = format!("no line has the label `{}`", clip(label.text));
        let mut diagnostic = match self.dialect {
            Dialect::Mmv => {
                let message = format!("{lack}, so this jump leads to `.default`");
                Diagnostic::warning(codes::UNKNOWN_LABEL, label.span, message)
            }
            Dialect::Aarhus => Diagnostic::error(codes::UNKNOWN_LABEL, label.span, lack),
        };
        if !report.is_flooded() {
            let known = program.statements.iter().flat_map(|line| &line.labels);
            diagnostic.hint = did_you_mean(label.text, known.map(|known| known.text));
        }
        report.add(diagnostic);
    }
}
