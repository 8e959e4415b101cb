//! The calls that are under way, innermost first.

use super::call::Call;
use crate::model::{FrameId, InstructionId, Vm};

/// Recursion through more methods than this isn't recognised.
const LONGEST_CYCLE: usize = 8;

/// After this many entries of an outline, all further frames but the first are folded.
const MAX_ENTRIES: usize = 16;

/// The most frames that are listed in full.
const MAX_FRAMES: usize = 10_000;

/// A frame, and where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct ChainFrame {
    /// Counted from the innermost, which is 0.
    pub number: usize,
    pub call: Call,
    /// `None` after the end.
    pub site: Option<InstructionId>,
}

/// A line of the chain's outline.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    Frame(ChainFrame),
    /// Frames that are left out. `methods` is empty unless they repeat the frames just above.
    Folded {
        count: usize,
        methods: Vec<String>,
    },
}

/// The chain, both in full and short enough to read.
#[derive(Clone, Debug, PartialEq)]
pub struct CallChain {
    pub depth: usize,
    /// The innermost ten thousand at most.
    pub frames: Vec<ChainFrame>,
    /// With recursion folded.
    pub outline: Vec<Entry>,
}

impl ChainFrame {
    /// One of a machine's frames.
    pub fn of(vm: &dyn Vm, frame: FrameId) -> Self {
        Self {
            number: vm.innermost_frame().index() - frame.index(),
            call: Call::of(vm, frame),
            site: vm.frame_site(frame),
        }
    }
}

impl CallChain {
    /// A machine's chain as it is now.
    pub fn of(vm: &(dyn Vm + 'static)) -> Self {
        let listed = vm.frames().rev().take(MAX_FRAMES);
        Self {
            depth: vm.depth(),
            frames: listed.map(|frame| ChainFrame::of(vm, frame)).collect(),
            outline: outline(vm),
        }
    }
}

/// How the next lines of an outline take up frames.
struct Fold {
    shown: usize,
    skipped: usize,
}

/// The chain with recursion folded.
pub fn outline(vm: &dyn Vm) -> Vec<Entry> {
    let mut entries = Vec::new();
    // The frames below this index are still to be told.
    let mut untold = vm.depth();
    while untold > 0 {
        let fold = next_fold(vm, untold, entries.len());
        let shown = (untold - fold.shown..untold).map(FrameId::new);
        for frame in shown.clone().rev() {
            entries.push(Entry::Frame(ChainFrame::of(vm, frame)));
        }
        if fold.skipped > 0 {
            let mut methods: Vec<String> = shown.map(|frame| vm.frame(frame).name).collect();
            methods.dedup();
            let count = fold.skipped;
            entries.push(Entry::Folded { count, methods });
        }
        untold -= fold.shown + fold.skipped;
    }
    entries
}

fn next_fold(vm: &dyn Vm, untold: usize, entry_count: usize) -> Fold {
    if entry_count >= MAX_ENTRIES && untold > 3 {
        return Fold {
            shown: 0,
            skipped: untold - 1,
        };
    }
    for cycle in 1..=LONGEST_CYCLE.min(untold) {
        // Microcode makes all its calls on one line, so there it is the program's place that tells.
        let site = |index| {
            let frame = FrameId::new(index);
            (vm.frame_site(frame), vm.interpreted_site(frame))
        };
        let below = (0..untold - cycle).rev();
        let repeating = below
            .take_while(|&index| site(index) == site(index + cycle))
            .count();
        if repeating >= 2 * cycle + 2 {
            // The outermost turn is shown too, since it tells how the recursion began.
            return Fold {
                shown: cycle,
                skipped: repeating - cycle,
            };
        }
    }
    Fold {
        shown: 1,
        skipped: 0,
    }
}
