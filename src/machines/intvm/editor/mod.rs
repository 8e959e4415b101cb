//! Small changes to a program, made in its ops.
//!
//! The editor keeps the ops once in the order of their addresses, as the assembler wrote them. To
//! try a change, `encode` turns its phrases into ops, and `splice` makes a copy with those in it.

mod encode;
mod forms;
mod names;
mod splice;

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

use self::forms::Forms;
use self::names::Names;
use self::splice::{Original, Splice};
use super::op::Op;
use super::{Code, FrontEnd, Instruction, Kind, Uses, WideRule};
use crate::model::{
    Edit, Editor, Form, Image, InstructionId, NamedNumber, Operand, OperandKind, Phrase, Setup,
    SiteRole, Statement, Vm,
};

/// A program from source, open to changes.
pub(super) struct CodeEditor<'a, D: FrontEnd> {
    code: &'a Code<D>,
    original: Original,
    forms: Forms<'a>,
    names: Names,
    statements: Vec<Statement>,
    /// For each statement, its ops in `original`.
    statement_ops: Vec<Range<usize>>,
    /// By address, the index of the statement that starts there.
    statement_at: HashMap<usize, usize>,
    constants: Vec<NamedNumber>,
}

/// One instruction of the source.
struct Written<'a> {
    id: InstructionId,
    method: usize,
    address: usize,
    instruction: Instruction<'a>,
    /// Two, if the assembler put a `wide` before it.
    op_count: usize,
}

impl<'a, D: FrontEnd> CodeEditor<'a, D> {
    /// `None` for a disassembly, and where the ops are not those that the text says.
    pub fn new(code: &'a Code<D>) -> Option<Self> {
        if code.listing.is_disassembly {
            return None;
        }
        let mut written = written_instructions(code)?;
        written.sort_by_key(|found| code.listing.site(found.id).span.start);
        let mut constants = Vec::new();
        for definition in &code.definitions {
            constants.push(NamedNumber {
                value: definition.value,
                span: definition.span,
            });
        }
        let original = Original::new(code);
        let mut editor = Self {
            code,
            forms: Forms::new(code, &written),
            names: Names::new(code, &original),
            original,
            statements: Vec::new(),
            statement_ops: Vec::new(),
            statement_at: HashMap::new(),
            constants,
        };
        let mut end_of_previous = None;
        for found in &written {
            editor.add_statement(found, end_of_previous)?;
            end_of_previous = Some(found.instruction.end());
        }
        Some(editor)
    }

    fn add_statement(&mut self, found: &Written, end_of_previous: Option<usize>) -> Option<()> {
        let scope = found.method;
        let code = &self.code.module.methods[scope].code;
        // A statement that can't be changed, such as a `#print`, may lie between the two.
        let gap_start = match end_of_previous {
            Some(end) if code.contains(&end) => end,
            _ => code.start,
        };
        let phrase = Phrase {
            form: self.forms.index_of(found.instruction.entry)?,
            operands: self.operands_of(found)?,
        };
        let first_op = self.original.op_at(scope, found.address);
        self.statement_ops.push(first_op..first_op + found.op_count);
        self.statement_at
            .insert(found.address, self.statements.len());
        self.statements.push(Statement {
            phrase,
            span: self.code.listing.site(found.id).span,
            instruction: found.id,
            scope,
            is_labelled: self.names.has_label_in(scope, gap_start..found.address + 1),
        });
        Some(())
    }

    /// The splices that make an edit, in any order.
    fn splices(&self, edit: &Edit) -> Option<Vec<Splice>> {
        match *edit {
            Edit::Statements(ref replacements) => replacements
                .iter()
                .map(|replacement| self.splice(replacement.statement, &replacement.phrases))
                .collect(),
            Edit::Constant { constant, value } => self.redefinition(constant, value),
        }
    }

    fn splice(&self, statement: usize, phrases: &[Phrase]) -> Option<Splice> {
        let mut splice = Splice::new(self.statement_ops[statement].clone());
        for phrase in phrases {
            self.encode(phrase, self.statements[statement].scope, &mut splice)?;
        }
        Some(splice)
    }

    /// A splice for each instruction that uses a constant.
    fn redefinition(&self, constant: usize, value: i64) -> Option<Vec<Splice>> {
        if !D::SOURCE.constant_range.contains(&value) {
            return None;
        }
        let uses = match self.code.definitions[constant].uses {
            Uses::PoolWord(index) => {
                let push = Op::push_constant(index, value as i32);
                return Some(self.original.replacing_pushes_of(index, push));
            }
            Uses::Operands(ref uses) => uses,
        };
        let mut splices = Vec::new();
        for uses in uses.chunk_by(|first, second| first.address == second.address) {
            let statement = *self.statement_at.get(&uses[0].address)?;
            let mut phrase = self.statements[statement].phrase.clone();
            for operand in uses {
                phrase.operands[operand.position] = Operand::Number(value);
            }
            splices.push(self.splice(statement, &[phrase])?);
        }
        Some(splices)
    }

    /// Where variables go by number: those with a name, those in use, and their neighbours.
    fn numbered_variables(&self, scope: usize) -> Vec<Operand> {
        let method = &self.code.module.methods[scope];
        let named = method.variable_names.iter();
        let mut slots: BTreeSet<usize> = named.map(|(slot, _)| slot).collect();
        slots.insert(1);
        for op in self.original.ops_of(scope) {
            if matches!(op.kind, Kind::Load | Kind::Store | Kind::Inc) {
                slots.extend(op.slot().saturating_sub(1)..=op.slot() + 1);
            }
        }
        slots.retain(|slot| (1..method.slots()).contains(slot));
        let slots = slots.into_iter();
        slots.map(|slot| self.names.variable(scope, slot)).collect()
    }
}

impl<D: FrontEnd> Editor for CodeEditor<'_, D> {
    fn forms(&self) -> &[Form] {
        self.forms.all()
    }

    fn statements(&self) -> &[Statement] {
        &self.statements
    }

    fn constants(&self) -> &[NamedNumber] {
        &self.constants
    }

    fn operands(&self, statement: usize, kind: OperandKind) -> Vec<Operand> {
        let scope = self.statements[statement].scope;
        if kind == OperandKind::Variable && D::SOURCE.has_expressions {
            return self.numbered_variables(scope);
        }
        self.names.all(scope, kind)
    }

    fn spell(&self, phrase: &Phrase) -> String {
        let mut text = self.forms()[phrase.form].mnemonic.clone();
        let mut separator = " ";
        for operand in &phrase.operands {
            text += separator;
            match operand {
                Operand::Number(number) => text += &number.to_string(),
                Operand::Word(word) => text += word,
            }
            separator = D::SOURCE.operand_separator;
        }
        text
    }

    fn boot(&self, edit: &Edit, setup: &Setup) -> Option<Box<dyn Vm>> {
        let splices = self.splices(edit)?;
        let changed = self.original.changed(self.code, &self.names, splices)?;
        Rc::new(changed).boot(setup).ok()
    }
}

/// The instructions that are each one statement of the text, in the order of their addresses.
///
/// `None` if a `wide` written by hand makes other instructions of the bytes after it.
fn written_instructions<D: FrontEnd>(code: &Code<D>) -> Option<Vec<Written<'_>>> {
    let module = &code.module;
    let mut written = Vec::new();
    for id in code.listing.sites.ids() {
        let site = code.listing.site(id);
        if site.role == SiteRole::PastEnd {
            continue;
        }
        let address = site.address.offset();
        let mut instruction = module.decode(address, false).ok()?;
        let mut op_count = 1;
        if module.set.wide == WideRule::OwnStep && instruction.entry.widens() {
            let is_the_assemblers = site.role == SiteRole::Generated;
            match module.decode(address + 1, true) {
                Ok(next) if next.is_wide && is_the_assemblers => {
                    instruction = next.with_prefix();
                    op_count = 2;
                }
                Ok(next) if next.is_wide => return None,
                _ => {}
            }
        } else if site.role == SiteRole::Generated || instruction.is_wide {
            // A `#print` is no phrase, and neither is a `WIDE` with its instruction.
            continue;
        }
        written.push(Written {
            id,
            method: code.method_index_at(id),
            address,
            instruction,
            op_count,
        });
    }
    Some(written)
}
