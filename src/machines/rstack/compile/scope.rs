//! The variables and labels of the subroutine that is being compiled.

use crate::machines::common::numbers::parse_f32;
use crate::machines::common::{Case, Names, Word};
use crate::machines::rstack::code::{Named, Subroutine};
use crate::machines::rstack::datum::Type;
use crate::machines::rstack::emitter::{Emitter, Slot};
use crate::model::Address;
use crate::source::words::clip;
use crate::source::{Report, Source, codes};

/// A use of a label or a subroutine, whose address is filled in later.
pub struct Reference<'a> {
    pub name: Word<'a>,
    pub placeholder: Address,
}

/// A subroutine that is not yet complete.
pub struct Scope<'a> {
    pub subroutine: Subroutine,
    pub jumps: Vec<Reference<'a>>,
    /// Whether it has a statement other than `decl`.
    pub has_code: bool,
    variables: Names<'a>,
    /// Numbered as `variables` is.
    types: Vec<Type>,
    /// Numbered as the subroutine's own labels are.
    labels: Names<'a>,
}

impl<'a> Scope<'a> {
    /// The scope of a subroutine with nothing in it.
    pub fn new(subroutine: Subroutine) -> Self {
        Self {
            subroutine,
            jumps: Vec::new(),
            has_code: false,
            variables: Names::new("variable", Case::Matters),
            types: Vec::new(),
            labels: Names::new("label", Case::Matters),
        }
    }

    /// Whether a variable of this name has been declared.
    pub fn has_variable(&self, name: &str) -> bool {
        self.variables.get(name).is_some()
    }

    /// Gives a variable the next slot.
    pub fn define_variable(
        &mut self,
        name: Word<'a>,
        of_type: Type,
        source: &Source,
        report: &mut Report,
    ) {
        self.variables.define(name, source, report);
        self.types.push(of_type);
    }

    /// Gives a label its address.
    pub fn define_label(
        &mut self,
        name: Word<'a>,
        address: Address,
        source: &Source,
        report: &mut Report,
    ) {
        if self.has_variable(name.text) {
            let message = format!("`{}` is a variable already", clip(name.text));
            let error = report.error(codes::DUPLICATE_NAME, name.span, message);
            error.hint("variables and labels share their names");
        }
        self.labels.define(name, source, report);
        self.subroutine.labels.push(Named::new(name.text, address));
    }

    /// Looks a variable up, and reports it if it is unknown.
    pub fn resolve_variable(&mut self, name: Word, report: &mut Report) -> Option<Slot> {
        let mut diagnosis = None;
        if parse_f32(name.text).is_some() {
            let hint = "this takes a variable: put the number in one with `pushi` and `popv`";
            diagnosis = Some(hint.into());
        }
        let advice = "declare it with `decl` in this subroutine";
        let index = self.variables.resolve(name, report, diagnosis, advice)?;
        Some(Slot {
            offset: self.subroutine.arguments + index,
            of_type: self.types[index],
        })
    }

    /// Fills in the jumps, now that all the labels are known.
    pub fn close(
        mut self,
        code: &mut Emitter,
        report: &mut Report,
        lints: &mut Report,
    ) -> Subroutine {
        let mut unused = Vec::new();
        self.variables.lint_unused(0, &mut unused);
        for lint in unused {
            lints.add(lint);
        }
        let advice = "define it with `lab`, in the same subroutine";
        for jump in self.jumps {
            if let Some(index) = self.labels.resolve(jump.name, report, None, advice) {
                code.patch(jump.placeholder, self.subroutine.labels[index].address);
            }
        }
        self.subroutine
    }
}
