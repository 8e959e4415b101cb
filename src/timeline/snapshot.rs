//! One stored state of a run, which shares most of its memory with its neighbours.

use std::rc::Rc;

use super::Interrupted;
use super::point::{Point, has_room_for};
use crate::model::{Cursor, Earlier, Journal, Pages, Vm};

/// With smaller stacks it is quicker to compare or copy them whole than to keep a journal.
pub(super) const DEEP_STACK_BYTES: usize = 1 << 18;

/// A journal slows a run down, so it is given up after this many steps.
const MAX_JOURNALED_STEPS: u64 = 1 << 17;

/// A machine that is put by, and can't run.
pub(super) struct Snapshot {
    pub step: u64,
    pub cursor: Cursor,
    /// Its stacks are empty.
    shell: Box<dyn Vm>,
    stacks: Rc<[Rc<dyn Pages>]>,
    /// Of the whole machine.
    size: usize,
    stack_bytes: usize,
}

/// The snapshot that a machine was last made from or into.
#[derive(Clone)]
pub(super) struct Baseline {
    step: u64,
    stacks: Rc<[Rc<dyn Pages>]>,
    /// How large the stacks were then.
    pub stack_bytes: usize,
    /// Of all the steps since, or else `None`.
    pub journal: Option<Journal>,
}

impl Baseline {
    /// Whether its journal is worth keeping up to this step.
    pub fn is_near(&self, step: u64) -> bool {
        step - self.step <= MAX_JOURNALED_STEPS
    }

    /// What one of the stacks held then, for a machine that is at this step now.
    fn earlier(&self, stack: usize, step: u64) -> Earlier<'_> {
        Earlier {
            pages: &*self.stacks[stack],
            steps_since: step - self.step,
            journal: self.journal.as_ref(),
        }
    }
}

impl Snapshot {
    /// Stores a machine, which is left as it was.
    pub fn of(point: &mut Point) -> Self {
        let size = point.vm.size_in_bytes();
        let mut stacks = Vec::new();
        let mut taken = Vec::new();
        for (index, stack) in point.vm.stacks().into_iter().enumerate() {
            let baseline = point.baseline.as_ref();
            let earlier = baseline.map(|baseline| baseline.earlier(index, point.step));
            stacks.push(stack.to_pages(earlier));
            taken.push(stack.take());
        }
        // The stacks are out of the machine for a moment, so that this doesn't copy them.
        let shell = point.vm.duplicate();
        for (stack, mut items) in point.vm.stacks().into_iter().zip(taken) {
            stack.trade(&mut *items);
        }
        let snapshot = Self {
            step: point.step,
            cursor: point.cursor,
            stack_bytes: size - shell.size_in_bytes(),
            shell,
            stacks: stacks.into(),
            size,
        };
        point.baseline = Some(snapshot.as_baseline());
        snapshot
    }

    /// A machine that runs on from here. It takes over the stacks of a spare one, to save copying.
    pub fn restore(&self, mut spare: Option<Point>) -> Result<Point, Interrupted> {
        if !has_room_for(self.size, 1) {
            return Err(Interrupted::NoMemory);
        }
        let mut vm = self.shell.duplicate();
        let mut stacks = vm.stacks();
        if let Some(spare) = &mut spare {
            for (stack, spare_stack) in stacks.iter_mut().zip(spare.vm.stacks()) {
                stack.trade(spare_stack);
            }
        }
        for (index, stack) in stacks.into_iter().enumerate() {
            let earlier = spare.as_ref().and_then(|spare| {
                let baseline = spare.baseline.as_ref()?;
                Some(baseline.earlier(index, spare.step))
            });
            stack.restore(&*self.stacks[index], earlier);
        }
        Ok(Point {
            step: self.step,
            vm,
            cursor: self.cursor,
            baseline: Some(self.as_baseline()),
        })
    }

    /// The memory that it takes on top of another's.
    pub fn bytes_beyond(&self, other: &Self) -> usize {
        let pairs = self.stacks.iter().zip(other.stacks.iter());
        let in_stacks: usize = pairs.map(|(own, other)| own.bytes_beyond(&**other)).sum();
        in_stacks + self.shell.bytes_beyond(&*other.shell)
    }

    /// Whether copying its stacks whole is worth avoiding.
    pub fn is_deep(&self) -> bool {
        self.stack_bytes >= DEEP_STACK_BYTES
    }

    /// Whether a plain replay from it keeps a journal up to this step.
    pub fn journals_up_to(&self, step: u64) -> bool {
        self.is_deep() && step - self.step <= MAX_JOURNALED_STEPS
    }

    fn as_baseline(&self) -> Baseline {
        let pages = self.stacks.iter().map(|stack| stack.cell_pages()).sum();
        Baseline {
            step: self.step,
            stacks: Rc::clone(&self.stacks),
            stack_bytes: self.stack_bytes,
            journal: self.is_deep().then(|| Journal::new(pages)),
        }
    }
}
