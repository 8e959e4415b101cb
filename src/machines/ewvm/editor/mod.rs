//! Small changes to a program, made in its ops. Each instruction is one statement, with the same index.

mod forms;
mod splice;

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use super::code::Code;
use super::flow::function_entries;
use super::mnemonics::{self, MNEMONICS};
use super::op::{Kind, Op};
use super::state::Ewvm;
use crate::model::{
    Edit, Editor, Form, InstructionId, Operand, OperandKind, Phrase, Setup, Statement, Vm,
};
use crate::source::Span;

/// A program that is open to changes. Its forms are in the order of [`MNEMONICS`].
pub struct CodeEditor<'a> {
    code: &'a Code,
    forms: Vec<Form>,
    statements: Vec<Statement>,
    /// Where the functions start, in order.
    entries: Vec<InstructionId>,
    /// By the name in their definition.
    labels: HashMap<Arc<str>, InstructionId>,
    /// An op that has each real and each string of the source.
    literals: HashMap<Arc<str>, Op>,
    /// Whether some instruction has no white space between it and its neighbour.
    has_glued_text: bool,
}

impl<'a> CodeEditor<'a> {
    /// Reads all that the changes will need out of a program.
    pub fn new(code: &'a Code) -> Self {
        let mut editor = Self {
            code,
            forms: forms_of(code),
            statements: Vec::new(),
            entries: function_entries(code),
            labels: HashMap::new(),
            literals: HashMap::new(),
            has_glued_text: false,
        };
        let mut label_names = HashMap::new();
        for label in &code.listing.symbols {
            let name: Arc<str> = label.name.as_str().into();
            editor.labels.insert(Arc::clone(&name), label.instruction);
            label_names.insert(name.to_ascii_lowercase(), name);
        }
        for instruction in code.listing.sites.ids() {
            if code.op(instruction).kind != Kind::End {
                editor.add_statement(instruction, &label_names);
            }
        }
        editor
    }

    /// `label_names` leads from a label in lower case to its name as it is defined.
    fn add_statement(
        &mut self,
        instruction: InstructionId,
        label_names: &HashMap<String, Arc<str>>,
    ) {
        let op = self.code.op(instruction);
        let site = self.code.listing.site(instruction);
        let written = self.code.listing.source.slice(site.span);
        let written = written[site.mnemonic().len()..].trim_start_matches(is_blank);
        let operands = match forms::operand_kinds(op.kind) {
            [] => Vec::new(),
            [OperandKind::Label | OperandKind::Method] => {
                let name = &label_names[&written.to_ascii_lowercase()];
                vec![Operand::Word(Arc::clone(name))]
            }
            [OperandKind::Literal] => {
                self.literals.entry(written.into()).or_insert(op);
                vec![Operand::Word(written.into())]
            }
            _ => written.split(',').map(integer_operand).collect(),
        };

        self.has_glued_text |= self.is_glued_before(site.span) || self.is_glued_after(site.span);
        self.statements.push(Statement {
            phrase: Phrase {
                form: mnemonics::position_of(op.kind),
                operands,
            },
            span: site.span,
            instruction,
            scope: self.entries.partition_point(|&entry| entry <= instruction),
            is_labelled: self.code.label_at(instruction).is_some(),
        });
    }

    fn is_glued_before(&self, span: Span) -> bool {
        let before = &self.code.listing.source.text[..span.start];
        before.ends_with(|last: char| last.is_ascii_alphanumeric())
    }

    fn is_glued_after(&self, span: Span) -> bool {
        let after = &self.code.listing.source.text[span.end..];
        after.starts_with(|next: char| next.is_ascii_alphanumeric())
    }

    /// The globals of the program and the locals of one function, with their neighbours.
    fn variables(&self, scope: usize) -> Vec<Operand> {
        let mut numbers = BTreeSet::from([0]);
        for statement in &self.statements {
            let op = self.code.op(statement.instruction);
            let lowest = match op.kind {
                Kind::PushG | Kind::StoreG => 0,
                Kind::PushL | Kind::StoreL if statement.scope == scope => i64::MIN,
                _ => continue,
            };
            let number = op.integer();
            numbers.extend([
                number.saturating_sub(1).max(lowest),
                number,
                number.saturating_add(1),
            ]);
        }
        if scope > 0 {
            // A function may read none of its arguments, and that may be the mistake.
            numbers.insert(-1);
        }
        numbers.into_iter().map(Operand::Number).collect()
    }

    fn labels_where(&self, is_listed: impl Fn(InstructionId) -> bool) -> Vec<Operand> {
        let labels = self.code.listing.symbols.iter();
        let listed = labels.filter(|label| is_listed(label.instruction));
        listed
            .map(|label| Operand::Word(label.name.as_str().into()))
            .collect()
    }

    fn all_literals(&self) -> Vec<Operand> {
        let mut literals: Vec<Arc<str>> = self.literals.keys().cloned().collect();
        literals.sort();
        literals.into_iter().map(Operand::Word).collect()
    }
}

impl Editor for CodeEditor<'_> {
    fn forms(&self) -> &[Form] {
        &self.forms
    }

    fn statements(&self) -> &[Statement] {
        &self.statements
    }

    fn operands(&self, statement: usize, kind: OperandKind) -> Vec<Operand> {
        match kind {
            OperandKind::Variable => self.variables(self.statements[statement].scope),
            // Functions have no ends, so every label is in scope everywhere.
            OperandKind::Label => self.labels_where(|_| true),
            OperandKind::Method => self.labels_where(|at| self.entries.binary_search(&at).is_ok()),
            OperandKind::Literal => self.all_literals(),
            OperandKind::Number | OperandKind::Constant => Vec::new(),
        }
    }

    fn spell(&self, phrase: &Phrase) -> String {
        let mut text = self.forms[phrase.form].mnemonic.clone();
        for (position, operand) in phrase.operands.iter().enumerate() {
            text += if position == 0 { " " } else { ", " };
            match operand {
                Operand::Number(number) => text += &number.to_string(),
                Operand::Word(word) => text += word,
            }
        }
        if self.has_glued_text {
            // It might otherwise run together with a neighbour, as `jump a` would with `dup 1`.
            return format!(" {text} ");
        }
        text
    }

    fn boot(&self, edit: &Edit, _: &Setup) -> Option<Box<dyn Vm>> {
        let Edit::Statements(replacements) = edit else {
            return None;
        };
        let code = self.splice(replacements)?;
        Some(Box::new(Ewvm::new(Rc::new(code))))
    }
}

/// Every instruction, in the case that the program mostly uses.
fn forms_of(code: &Code) -> Vec<Form> {
    let listing = &code.listing;
    let written = listing
        .sites
        .iter()
        .map(|site| listing.source.slice(site.span));
    let in_capitals = written
        .filter(|text| text.starts_with(char::is_uppercase))
        .count();
    let prefers_capitals = 2 * in_capitals > listing.sites.len();

    let mut forms = Vec::new();
    for mnemonic in &MNEMONICS {
        let mut spelling = mnemonic.name.to_owned();
        if !prefers_capitals {
            spelling.make_ascii_lowercase();
        }
        forms.push(Form {
            mnemonic: spelling,
            operands: forms::operand_kinds(mnemonic.kind).to_vec(),
            family: forms::family(mnemonic.kind),
        });
    }
    forms
}

/// Between a mnemonic and its operand there is nothing but blanks, of whatever kind.
fn is_blank(character: char) -> bool {
    !character.is_ascii_graphic()
}

/// One that is too large for a number stays as it is written.
fn integer_operand(written: &str) -> Operand {
    let digits = written.trim_matches(is_blank);
    match digits.parse() {
        Ok(number) => Operand::Number(number),
        Err(_) => Operand::Word(digits.into()),
    }
}
