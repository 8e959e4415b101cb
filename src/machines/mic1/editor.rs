//! Small changes to a microprogram, tried without reading its whole text again.
//!
//! A microinstruction has no mnemonic, so its four parts are the operands of one form. A second form
//! is a whole line that may be missing. Each is of a kind of its own, by which its choices are asked for.

use std::rc::Rc;

use super::assemble::assemble;
use super::code::Code;
use super::dialect::Dialect;
use super::neighbours::{Neighbours, parts_of};
use super::parse::{parse, parse_statement};
use super::spell::Parts;
use super::state::Mic1;
use super::syntax::{Microprogram, Statement};
use crate::model::{
    self, Edit, Editor, Family, Form, Operand, OperandKind, Phrase, Setup, SiteRole, Vm,
};
use crate::source::Report;

const TARGETS: OperandKind = OperandKind::Variable;
const EXPRESSION: OperandKind = OperandKind::Constant;
const REQUESTS: OperandKind = OperandKind::Literal;
const JUMP: OperandKind = OperandKind::Label;
const WHOLE_LINE: OperandKind = OperandKind::Method;

/// The most choices that a search takes for an operand.
const MAX_CHOICES: usize = 24;

/// A microprogram from source, open to changes.
pub struct MicroEditor<'a> {
    code: &'a Code,
    syntax: Microprogram<'a>,
    forms: [Form; 2],
    statements: Vec<model::Statement>,
    /// For each of those, its index in the syntax tree, which also has the labels that stand alone.
    positions: Vec<usize>,
}

impl<'a> MicroEditor<'a> {
    /// Opens code that was assembled from source.
    pub fn new(code: &'a Code) -> Self {
        let listing = &code.listing;
        let syntax = parse(&listing.source, code.dialect(), &mut Report::default());
        let sites = listing.sites.ids();
        let lines = sites.filter(|&id| listing.site(id).role == SiteRole::Written);
        let mut statements = Vec::new();
        let mut positions = Vec::new();
        for (position, (statement, instruction)) in syntax.statements.iter().zip(lines).enumerate()
        {
            if !statement.has_parts {
                continue;
            }
            positions.push(position);
            statements.push(model::Statement {
                phrase: phrase_of(parts_of(statement.word, statement.jump, code.dialect())),
                span: statement.span,
                instruction,
                scope: 0,
                is_labelled: !statement.labels.is_empty(),
            });
        }
        let form = |operands, family| Form {
            mnemonic: String::new(),
            operands,
            family,
        };
        Self {
            code,
            syntax,
            forms: [
                form(vec![TARGETS, EXPRESSION, REQUESTS, JUMP], Family::Other),
                form(vec![WHOLE_LINE], Family::Compute),
            ],
            statements,
            positions,
        }
    }

    /// `None` if a line is no microinstruction, or a label is left with no line.
    fn replace<'e>(
        &self,
        syntax: &mut Microprogram<'e>,
        statement: usize,
        lines: &'e [String],
    ) -> Option<()> {
        let dialect = self.code.dialect();
        let position = self.positions[statement];
        let mut new = Vec::new();
        for line in lines {
            new.push(parse_statement(line, dialect)?);
        }
        let labels = syntax.statements.remove(position).labels;
        if new.is_empty() && dialect == Dialect::Mmv && !labels.is_empty() {
            new.push(Statement::default());
        }
        syntax.statements.splice(position..position, new);
        if !labels.is_empty() {
            syntax.statements.get_mut(position)?.labels.extend(labels);
        }
        Some(())
    }
}

fn phrase_of(parts: Parts) -> Phrase {
    let texts = [parts.targets, parts.expression, parts.requests, parts.jump];
    Phrase {
        form: 0,
        operands: texts.map(|text| Operand::Word(text.into())).into(),
    }
}

fn text_of(operand: &Operand) -> String {
    match operand {
        Operand::Word(text) => text.to_string(),
        Operand::Number(number) => number.to_string(),
    }
}

impl Editor for MicroEditor<'_> {
    fn forms(&self) -> &[Form] {
        &self.forms
    }

    fn statements(&self) -> &[model::Statement] {
        &self.statements
    }

    fn operands(&self, statement: usize, kind: OperandKind) -> Vec<Operand> {
        let neighbours = Neighbours {
            program: &self.syntax,
            position: self.positions[statement],
            dialect: self.code.dialect(),
        };
        let choices = match kind {
            TARGETS => neighbours.targets(),
            EXPRESSION => neighbours.expressions(),
            REQUESTS => neighbours.requests(),
            JUMP => neighbours.jumps(),
            WHOLE_LINE => neighbours.missing_lines(),
            OperandKind::Number => Vec::new(),
        };
        let likeliest = choices.into_iter().take(MAX_CHOICES);
        likeliest.map(|text| Operand::Word(text.into())).collect()
    }

    fn spell(&self, phrase: &Phrase) -> String {
        let [targets, expression, requests, jump] = &phrase.operands[..] else {
            return text_of(&phrase.operands[0]);
        };
        let parts = Parts {
            targets: text_of(targets),
            expression: text_of(expression),
            requests: text_of(requests),
            jump: text_of(jump),
        };
        parts.joined(self.code.dialect())
    }

    fn boot(&self, edit: &Edit, setup: &Setup) -> Option<Box<dyn Vm>> {
        let Edit::Statements(replacements) = edit else {
            return None;
        };
        let spell_all =
            |phrases: &[Phrase]| Vec::from_iter(phrases.iter().map(|phrase| self.spell(phrase)));
        let texts = Vec::from_iter(replacements.iter().map(|each| spell_all(&each.phrases)));
        let mut syntax = self.syntax.clone();
        // From the last, so that the positions of the earlier ones stay right.
        for (replacement, lines) in replacements.iter().zip(&texts).rev() {
            self.replace(&mut syntax, replacement.statement, lines)?;
        }
        let source = &self.code.listing.source;
        let assembly = assemble(&syntax, self.code.dialect(), source, &mut Report::default())?;
        let code = Rc::new(self.code.with_store(assembly.store));
        Some(Box::new(Mic1::boot(code, setup).ok()?))
    }
}
