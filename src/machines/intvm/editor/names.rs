//! The names that an operand can be, and what they stand for.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use super::splice::Original;
use crate::machines::common::Case;
use crate::machines::intvm::{self, Builtin, Code, FrontEnd, OUTPUT_MODES};
use crate::model::{Operand, OperandKind};

/// All the names of a program.
pub(super) struct Names {
    /// One for each method.
    pub scopes: Vec<Scope>,
    /// The program's methods by their index, and the built-in ones by the operand that calls them.
    pub methods: Table,
    /// By their index in the pool.
    pub constants: Table,
    pub messages: Table,
    pub modes: Table,
}

/// The names that only one method knows.
pub(super) struct Scope {
    /// By slot.
    pub variables: Table,
    /// By the index of their op in the [`Original`].
    pub labels: Table,
    /// The first label at each address.
    label_at: BTreeMap<usize, Arc<str>>,
}

/// Names for numbers, either way round. Of two names for a number, or two numbers for a name, the first holds.
pub(super) struct Table {
    case: Case,
    names: Vec<Arc<str>>,
    numbers: HashMap<Arc<str>, usize>,
    by_number: HashMap<usize, Arc<str>>,
}

impl Names {
    /// Added to the operand of a built-in method, to keep it apart from the indices of the others.
    pub const BUILT_IN: usize = 1 << 24;

    /// Gathers the names of a program from source.
    pub fn new<D: FrontEnd>(code: &Code<D>, original: &Original) -> Self {
        let module = &code.module;
        let case = D::SOURCE.name_case;
        let mut names = Self {
            scopes: Vec::new(),
            methods: Table::new(case),
            constants: Table::new(case),
            messages: Table::new(case),
            modes: Table::new(Case::Ignored),
        };
        for (index, method) in module.methods.iter().enumerate() {
            let is_built_in = |builtin: &Builtin| builtin.name.eq_ignore_ascii_case(&method.name);
            let is_callable = !module.is_bare_main::<D>(index);
            if is_callable && !D::BUILTINS.iter().any(is_built_in) {
                names.methods.add(&method.name, index);
            }
            let mut variables = Table::new(case);
            for (slot, name) in method.variable_names.iter() {
                variables.add(name, slot);
            }
            names.scopes.push(Scope {
                variables,
                labels: Table::new(case),
                label_at: BTreeMap::new(),
            });
        }
        for builtin in D::BUILTINS {
            names
                .methods
                .add(builtin.name, Self::BUILT_IN + builtin.operand);
        }
        names.add_labels(code, original);
        if !D::SOURCE.has_expressions {
            names.add_constants(code, original);
        }
        for (index, message) in module.messages.iter().enumerate() {
            names.messages.add(&message.name, index);
        }
        let mut entries = module.set.entries.iter();
        if entries.any(|entry| entry.operands.contains(&intvm::Operand::Mode)) {
            for (index, mode) in OUTPUT_MODES.iter().enumerate() {
                names.modes.add(mode, index);
            }
        }
        names
    }

    fn add_labels<D: FrontEnd>(&mut self, code: &Code<D>, original: &Original) {
        let mut add = |method: usize, address: usize, name: &str| {
            let scope = &mut self.scopes[method];
            scope.labels.add(name, original.op_at(method, address));
            scope.label_at.entry(address).or_insert_with(|| name.into());
        };
        for symbol in &code.listing.symbols {
            if symbol.method.is_some() {
                let address = code.listing.site(symbol.instruction).address.offset();
                let method = code.method_index_at(symbol.instruction);
                add(method, address, &symbol.name);
            }
        }
        for label in &code.labels_without_op {
            add(label.method, label.address, &label.name);
        }
    }

    /// The named words of the pool, and those that the Mic-1's `=5` has put there.
    fn add_constants<D: FrontEnd>(&mut self, code: &Code<D>, original: &Original) {
        let constants = &code.module.constants;
        for (index, constant) in constants.iter().enumerate() {
            if let Some(name) = &constant.name {
                self.constants.add(name, index);
            }
        }
        for op in original.ops() {
            if let Some(index) = op.constant()
                && constants[index].name.is_none()
            {
                self.constants.add(&format!("={}", op.value()), index);
            }
        }
    }

    /// Every name of a kind that a method knows.
    pub fn all(&self, scope: usize, kind: OperandKind) -> Vec<Operand> {
        let tables: &[&Table] = match kind {
            OperandKind::Number => &[],
            OperandKind::Variable => &[&self.scopes[scope].variables],
            OperandKind::Label => &[&self.scopes[scope].labels],
            OperandKind::Method => &[&self.methods],
            OperandKind::Constant => &[&self.constants],
            OperandKind::Literal => &[&self.modes, &self.messages],
        };
        let names = tables.iter().flat_map(|table| &table.names);
        names.cloned().map(Operand::Word).collect()
    }

    /// A variable by its name, or else by its number.
    pub fn variable(&self, scope: usize, slot: usize) -> Operand {
        let name = self.scopes[scope].variables.name_of(slot);
        name.unwrap_or(Operand::Number(slot as i64))
    }

    /// A label for an address.
    pub fn label_at(&self, scope: usize, address: usize) -> Option<Operand> {
        let name = self.scopes[scope].label_at.get(&address)?;
        Some(Operand::Word(Arc::clone(name)))
    }

    /// Whether a method has a label at one of these addresses.
    pub fn has_label_in(&self, scope: usize, addresses: Range<usize>) -> bool {
        self.scopes[scope]
            .label_at
            .range(addresses)
            .next()
            .is_some()
    }
}

impl Table {
    fn new(case: Case) -> Self {
        Self {
            case,
            names: Vec::new(),
            numbers: HashMap::new(),
            by_number: HashMap::new(),
        }
    }

    fn add(&mut self, name: &str, number: usize) {
        let name: Arc<str> = name.into();
        self.by_number.entry(number).or_insert(Arc::clone(&name));
        if !self.numbers.contains_key(&name) {
            self.numbers.insert(Arc::clone(&name), number);
            self.names.push(name);
        }
    }

    /// Whether it has no name.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// The operand that names a number.
    pub fn name_of(&self, number: usize) -> Option<Operand> {
        self.by_number.get(&number).cloned().map(Operand::Word)
    }

    /// The number that an operand names.
    pub fn number_of(&self, operand: &Operand) -> Option<usize> {
        let Operand::Word(name) = operand else {
            return None;
        };
        if let Some(&number) = self.numbers.get(name) {
            return Some(number);
        }
        if self.case == Case::Matters {
            return None;
        }
        let mut alike = self
            .names
            .iter()
            .filter(|known| known.eq_ignore_ascii_case(name));
        match (alike.next(), alike.next()) {
            (Some(only), None) => Some(self.numbers[only]),
            _ => None,
        }
    }
}
