//! What the names in an expression mean.

use super::Names;
use crate::model::{FrameId, Gauge, Register, Value, Variable, Vm};

const TOP: &str = "top";
const DEPTH: &str = "depth";

/// One frame of one state, in which names can be looked up.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub vm: &'a dyn Vm,
    pub frame: FrameId,
    names: &'a Names,
}

/// What a name stands for.
pub(super) enum Meaning {
    Cell(Variable),
    /// A register that is no cell, or the depth.
    Value(Value),
    /// It is `top`, and the frame has no working value.
    NoTop,
}

impl<'a> Scope<'a> {
    pub(super) fn new(names: &'a Names, vm: &'a dyn Vm, frame: FrameId) -> Self {
        Self { vm, frame, names }
    }

    /// Some machines ignore case in names, so one that is spelled exactly wins over one that isn't.
    pub(super) fn look_up(&self, name: &str) -> Option<Meaning> {
        if let Some(own_name) = self.aliased(name) {
            return self.vm.variable(self.frame, own_name).map(Meaning::Cell);
        }
        if !self.is_built_in(name)
            && let Some(variable) = self.vm.variable(self.frame, name)
        {
            return Some(Meaning::Cell(variable));
        }
        match name {
            TOP => Some(self.top().map_or(Meaning::NoTop, Meaning::Cell)),
            DEPTH => Some(Meaning::Value(Value::integer(self.vm.depth()))),
            _ => self.register(name),
        }
    }

    /// Whether it is exactly the name of a register, `top` or `depth`, and of no variable.
    fn is_built_in(&self, name: &str) -> bool {
        self.is_reserved(name) && !self.has_variable_spelled(name)
    }

    /// Whether it is exactly the name of a register, `top` or `depth`.
    pub(super) fn is_reserved(&self, name: &str) -> bool {
        name == TOP || name == DEPTH || self.names.registers.contains(&name)
    }

    /// The machine's own name for the cell that the user calls this.
    pub(super) fn aliased(&self, name: &str) -> Option<&str> {
        let alias = self.names.aliases.iter().find(|alias| alias.name == name)?;
        Some(&alias.cell)
    }

    /// Whether the frame has a variable that is spelled exactly so, now or at another time.
    pub(super) fn declares(&self, name: &str) -> bool {
        self.variable_names().iter().any(|own| own == name)
    }

    /// Whether a name stands for the same thing whichever frame it is looked up in.
    pub(super) fn is_alike_in_all_frames(&self, name: &str) -> bool {
        let vm = self.vm;
        let own_name = self.aliased(name).unwrap_or(name);
        if vm.heap_address(own_name).is_some() {
            return true;
        }
        // On some machines the first index is part of the name, as in `gp[0]`.
        for full_name in [own_name, &format!("{own_name}[0]")] {
            if vm.variable(vm.innermost_frame(), full_name).is_some() {
                return vm.slot_named(full_name).is_none();
            }
        }
        let built_in = self.names.built_in_everywhere(vm);
        built_in.iter().any(|own| own.eq_ignore_ascii_case(name))
    }

    /// The gauge for `top`, `depth` or a register, if a probe can read that.
    pub(super) fn gauge_named(&self, name: &str) -> Option<Gauge> {
        match name {
            TOP => Some(Gauge::Top),
            DEPTH => Some(Gauge::Depth),
            _ => self.register_named(name)?.gauge,
        }
    }

    /// What a register holds, if that never changes.
    pub(super) fn constant_named(&self, name: &str) -> Option<f64> {
        let register = self.register_named(name)?;
        if !register.is_constant {
            return None;
        }
        register.value.as_number()
    }

    fn register_named(&self, name: &str) -> Option<Register> {
        let mut names = self.names.registers.iter();
        let index = names.position(|register| register.eq_ignore_ascii_case(name))?;
        Some(self.vm.registers().swap_remove(index))
    }

    fn has_variable_spelled(&self, name: &str) -> bool {
        self.vm.variable(self.frame, name).is_some() && self.declares(name)
    }

    pub(super) fn is_top(&self, name: &str) -> bool {
        name == TOP && self.is_built_in(name)
    }

    fn top(&self) -> Option<Variable> {
        Some(Variable {
            cell: self.vm.top()?,
            frame: self.vm.innermost_frame(),
        })
    }

    fn register(&self, name: &str) -> Option<Meaning> {
        let register = self.register_named(name)?;
        let frame = FrameId::OUTERMOST;
        Some(match register.cell {
            Some(cell) => Meaning::Cell(Variable { cell, frame }),
            None => Meaning::Value(register.value),
        })
    }

    /// Whether a name that is unknown now could be declared or made before this frame is left.
    pub(super) fn may_come_to_know(&self, name: &str) -> bool {
        let next = match self.names.interpreted() {
            Some(_) => self.vm.interpreted_site(self.frame),
            None => self.vm.next_instruction(),
        };
        let Some(next) = next else {
            return false;
        };
        let methods = &self.names.methods;
        let own = methods.partition_point(|method| method.last_instruction < next);
        let variables = methods
            .get(own)
            .and_then(|method| self.vm.variable_names_at(method.last_instruction));
        let is_declared =
            |variables: Vec<String>| variables.iter().any(|own| own.eq_ignore_ascii_case(name));
        name.contains('#') || variables.is_none_or(is_declared)
    }

    /// The variables to complete and suggest from.
    pub fn variable_names(&self) -> Vec<String> {
        self.vm.variable_names(self.frame)
    }

    /// The names that are known in every frame.
    pub fn other_names(&self) -> Vec<String> {
        let aliases = self.names.aliases.iter().map(|alias| alias.name.as_str());
        let registers = self.names.registers.iter().copied();
        aliases
            .chain(registers)
            .chain([TOP, DEPTH])
            .map(String::from)
            .collect()
    }

    /// A method that has a variable of this name.
    pub(super) fn method_with(&self, name: &str) -> Option<String> {
        let owner = self.names.methods.iter().find(|method| {
            let variables = self.vm.variable_names_at(method.last_instruction);
            variables.is_some_and(|variables| variables.iter().any(|own| own == name))
        })?;
        Some(owner.name.clone())
    }

    /// What a bit pattern means as a word of the machine. One that is too wide stays as it is.
    pub(super) fn signed(&self, bits: i64) -> i64 {
        let spare_bits = self.spare_bits();
        if bits.leading_zeros() < spare_bits {
            return bits;
        }
        // Shifting back extends the word's sign.
        (bits << spare_bits) >> spare_bits
    }

    /// Whether a value could be a signed word, as opposed to an address or a larger number.
    pub(super) fn is_word(&self, value: &Value) -> bool {
        let largest = i64::MAX >> self.spare_bits();
        matches!(value, Value::Integer(number) if *number <= largest)
    }

    /// How much wider an `i64` is than a word of the machine.
    fn spare_bits(&self) -> u32 {
        i64::BITS - self.names.word_bits
    }
}
