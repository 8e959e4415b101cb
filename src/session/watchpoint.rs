//! A cell to stop at the changes of.

use super::{Error, Expression, Scope};
use crate::model::{CellId, FrameId, Value, Vm, WatchedCell};

/// One cell of one call of a method, or of a heap.
#[derive(Clone, Debug)]
pub struct TrackedCell {
    /// As the user named it.
    pub name: String,
    pub cell: CellId,
    /// The frame that it lives and dies with.
    pub frame: FrameId,
    /// Tells that frame from others at the same depth.
    serial: u64,
    /// The name, if the machine itself knows it: on some, a variable can cease to be declared.
    declared_as: Option<String>,
    /// Whether it was the top working value, which is the only one that has a name.
    is_operand: bool,
}

impl TrackedCell {
    /// The cell that an expression names now.
    pub fn new(reference: &Expression, scope: Scope) -> Result<Self, Error> {
        let variable = reference.locate(scope)?;
        let name = reference.text();
        let is_declared = scope.vm.variable(variable.frame, name) == Some(variable);
        Ok(Self {
            name: name.into(),
            cell: variable.cell,
            frame: variable.frame,
            serial: scope.vm.frame_serial(variable.frame),
            declared_as: is_declared.then(|| name.into()),
            is_operand: scope.vm.top() == Some(variable.cell),
        })
    }

    /// What has a run pause at its writes while it is in scope.
    pub fn watched(&self) -> WatchedCell {
        WatchedCell {
            may_be_operand: self.is_operand,
            ..WatchedCell::new(self.cell)
        }
    }

    /// Whether its call is on the stack.
    pub fn is_in_scope(&self, vm: &dyn Vm) -> bool {
        vm.has_frame(self.frame) && vm.frame_serial(self.frame) == self.serial
    }

    /// What it holds, or `None` while it doesn't exist.
    pub fn value(&self, vm: &dyn Vm) -> Option<Value> {
        if !self.is_in_scope(vm) {
            return None;
        }
        if let Some(name) = &self.declared_as {
            vm.variable(self.frame, name)?;
        }
        vm.read(self.cell)
    }
}

/// Stops a move just after a step that changes a cell, if its condition then holds.
#[derive(Clone, Debug)]
pub struct Watchpoint {
    pub number: u64,
    pub target: TrackedCell,
    pub condition: Option<Expression>,
    /// The name of the method whose call the cell belongs to.
    pub method: String,
    /// The step at which it was set.
    pub set_at: u64,
    /// The frame that was selected then, in which its names are looked up.
    pub set_in: FrameId,
    /// The step that made its target's frame, once a move has needed to know.
    pub(super) scope_start: Option<u64>,
}

impl Watchpoint {
    pub(super) fn new(
        number: u64,
        reference: &Expression,
        mut condition: Option<Expression>,
        scope: Scope,
        step: u64,
    ) -> Result<Self, Error> {
        let target = TrackedCell::new(reference, scope)?;
        if let Some(condition) = &mut condition {
            *condition = condition.knowing(&scope.variable_names());
            condition.check_names(scope, &[])?;
        }
        Ok(Self {
            number,
            method: scope.vm.frame(target.frame).name,
            target,
            condition,
            set_at: step,
            set_in: scope.frame,
            scope_start: None,
        })
    }
}
