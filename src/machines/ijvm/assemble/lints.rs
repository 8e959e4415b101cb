//! What `check` says of the way that a method uses its slots.

use std::collections::HashMap;

use crate::machines::ijvm::syntax;
use crate::machines::intvm::Method;
use crate::source::words::count;
use crate::source::{Diagnostic, Span, codes};

/// The slots that a method's instructions name.
#[derive(Default)]
pub struct SlotUses {
    first_uses: HashMap<usize, Span>,
}

impl SlotUses {
    /// Notes that the operand at `span` names this slot.
    pub fn note(&mut self, slot: usize, span: Span) {
        self.first_uses.entry(slot).or_insert(span);
    }

    /// Adds the warnings about a method whose code has all been noted.
    pub fn lint(&self, method: &Method, syntax: &syntax::Method, lints: &mut Vec<Diagnostic>) {
        lints.extend(self.unused_locals(method, syntax));
        lints.extend(self.arguments_counted_from_zero(method));
    }

    fn is_used(&self, slot: usize) -> bool {
        self.first_uses.contains_key(&slot)
    }

    fn unused_locals(&self, method: &Method, syntax: &syntax::Method) -> Option<Diagnostic> {
        let declaration = syntax.locals.first()?;
        let locals = method.arguments..method.slots();
        let first_unused = locals.clone().find(|&slot| !self.is_used(slot))?;
        let used = self.first_uses.keys().filter(|slot| locals.contains(slot));
        let other_unused = locals.len() - used.count() - 1;

        let name = method.variable_name(first_unused);
        let mut message = format!("the variable `{name}` is never used");
        if other_unused > 0 {
            message += &format!(", along with {}", count(other_unused, "other"));
        }
        let hint = "perhaps `.locals` is too high, or an instruction uses the wrong variable";
        let warning = Diagnostic::warning(codes::UNUSED_VARIABLE, declaration.span, message);
        Some(warning.with_hint(hint))
    }

    fn arguments_counted_from_zero(&self, method: &Method) -> Option<Diagnostic> {
        let &use_of_link = self.first_uses.get(&0)?;
        if method.arguments <= 1 || self.is_used(method.arguments - 1) {
            return None;
        }
        let message = "slot 0 holds the link pointer, and the last argument is never used";
        let warning = Diagnostic::warning(codes::UNUSED_ARGUMENT, use_of_link, message);
        Some(warning.with_hint("arguments count from 1"))
    }
}
