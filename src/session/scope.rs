//! What the names in an expression mean.

use std::rc::Rc;

use super::place::Location;
use crate::model::{FrameId, Gauge, InstructionId, Listing, Value, Variable, Vm};

const TOP: &str = "top";
const DEPTH: &str = "depth";

/// A name that the user has given to a cell.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Alias {
    pub name: String,
    /// The machine's own name for the cell, such as `gp[2]`.
    pub cell: String,
}

/// What is known about names at every step of a session.
pub struct Names {
    listing: Rc<Listing>,
    /// That of the program which microcode interprets. It is then the one with methods and variables.
    interpreted: Option<Rc<Listing>>,
    word_bits: u32,
    registers: Vec<&'static str>,
    /// Each method's variables, where the code settles them.
    methods: Vec<MethodNames>,
    pub(super) aliases: Vec<Alias>,
}

struct MethodNames {
    name: String,
    /// By its last instruction, a method has declared all its variables.
    last_instruction: InstructionId,
}

impl Names {
    pub(super) fn new(listing: Rc<Listing>, vm: &dyn Vm, word_bits: u32) -> Self {
        let interpreted = vm.interpreted_listing().cloned();
        let with_methods = interpreted.as_ref().unwrap_or(&listing);
        let entries: Vec<_> = with_methods
            .symbols
            .iter()
            .filter(|symbol| symbol.method.is_none())
            .collect();
        let mut methods = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let next = entries.get(index + 1);
            let end = next.map_or(with_methods.sites.next_id(), |next| next.instruction);
            if let Some(last_instruction) = end.previous() {
                let name = entry.name.clone();
                methods.push(MethodNames {
                    name,
                    last_instruction,
                });
            }
        }
        Self {
            registers: vm
                .registers()
                .iter()
                .map(|register| register.name)
                .collect(),
            listing,
            interpreted,
            word_bits,
            methods,
            aliases: Vec::new(),
        }
    }

    /// The names as one frame of a machine sees them.
    pub fn scope<'a>(&'a self, vm: &'a dyn Vm, frame: FrameId) -> Scope<'a> {
        Scope {
            vm,
            frame,
            names: self,
        }
    }

    /// The names as the running frame sees them.
    pub fn innermost_scope<'a>(&'a self, vm: &'a dyn Vm) -> Scope<'a> {
        self.scope(vm, vm.innermost_frame())
    }

    /// The names that the user has given.
    pub fn aliases(&self) -> &[Alias] {
        &self.aliases
    }

    /// The user's name for the cell that the machine calls this.
    pub fn alias_of(&self, cell_name: &str) -> Option<&str> {
        let alias = self.aliases.iter().find(|alias| alias.cell == cell_name)?;
        Some(&alias.name)
    }

    /// The variables of all methods, as far as the code settles them.
    pub fn all_variables(&self, vm: &dyn Vm) -> Vec<String> {
        let ends = self.methods.iter().map(|method| method.last_instruction);
        let mut names: Vec<String> = ends
            .filter_map(|end| vm.variable_names_at(end))
            .flatten()
            .collect();
        names.sort();
        names.dedup();
        names
    }

    /// The variables that will be known at a place, as far as the code settles them.
    pub fn variables_at(&self, location: &Location, vm: &dyn Vm) -> Vec<String> {
        // A line of microcode runs for every method.
        if self.interpreted.is_some() && location.interpreted.is_empty() {
            return self.all_variables(vm);
        }
        let instructions = location.own.iter().chain(&location.interpreted);
        let known = instructions.filter_map(|&at| vm.variable_names_at(at));
        known.flatten().collect()
    }

    pub(super) fn listing(&self) -> &Listing {
        &self.listing
    }

    pub(super) fn interpreted(&self) -> Option<&Listing> {
        self.interpreted.as_deref()
    }
}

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

impl Scope<'_> {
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

    /// The gauge for `top`, `depth` or a register, if a probe can read that.
    pub(super) fn gauge_named(&self, name: &str) -> Option<Gauge> {
        match name {
            TOP => Some(Gauge::Top),
            DEPTH => Some(Gauge::Depth),
            _ => {
                let mut registers = self.vm.registers().into_iter();
                registers
                    .find(|register| register.name.eq_ignore_ascii_case(name))?
                    .gauge
            }
        }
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
        let mut names = self.names.registers.iter();
        let index = names.position(|register| register.eq_ignore_ascii_case(name))?;
        let register = self.vm.registers().swap_remove(index);
        let frame = FrameId::OUTERMOST;
        Some(match register.cell {
            Some(cell) => Meaning::Cell(Variable { cell, frame }),
            None => Meaning::Value(register.value),
        })
    }

    /// Whether a name that is unknown now could be declared or made before this frame is left.
    pub(super) fn may_come_to_know(&self, name: &str) -> bool {
        let next = match self.names.interpreted {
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
