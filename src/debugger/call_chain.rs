//! The chain of calls, innermost first, with recursion folded.

use crate::model::{Listing, Vm};
use crate::source::words::{count, list};

const LONGEST_CYCLE: usize = 8;
const MAX_LINES: usize = 16;
const ARGUMENTS_SHOWN: usize = 6;

pub fn lines(listing: &Listing, vm: &dyn Vm) -> Vec<String> {
    let mut lines = Vec::new();
    // Frames below this one are still to be told.
    let mut left = vm.depth();
    while left > 0 {
        let fold = match lines.len() >= MAX_LINES && left > 3 {
            true => Some((0, left - 1)),
            false => (1..=LONGEST_CYCLE).find_map(|cycle| Some((cycle, repeats(vm, left, cycle)?))),
        };
        let (shown, skipped) = fold.unwrap_or((1, 0));
        lines.extend(
            (left - shown..left)
                .rev()
                .map(|frame| line(listing, vm, frame)),
        );
        if skipped > 0 {
            let mut names: Vec<String> = (left - shown..left)
                .map(|frame| vm.frame(crate::model::FrameId::new(frame)).name)
                .collect();
            names.dedup();
            let whose = if names.is_empty() {
                String::new()
            } else {
                format!(" of {}", list(names, "and"))
            };
            lines.push(format!("   … {}{whose}", count(skipped, "more frame")));
        }
        left -= shown + skipped;
    }
    lines
}

/// How many frames below the top `cycle` of the first `left` can be folded, if that is worth it.
fn repeats(vm: &dyn Vm, left: usize, cycle: usize) -> Option<usize> {
    let below = (0..left.checked_sub(cycle)?).rev();
    let repeating = below
        .take_while(|&frame| {
            vm.frame_site(crate::model::FrameId::new(frame))
                == vm.frame_site(crate::model::FrameId::new(frame + cycle))
        })
        .count();
    // The outermost turn is shown too, since it tells how the recursion began.
    (repeating >= 2 * cycle + 2).then(|| repeating - cycle)
}

pub fn line(listing: &Listing, vm: &dyn Vm, frame: usize) -> String {
    let place = vm
        .frame_site(crate::model::FrameId::new(frame))
        .map_or("at its end".into(), |site| {
            format!("at {}", listing.place_name(site))
        });
    format!("#{} {} {place}", vm.depth() - 1 - frame, heading(vm, frame))
}

/// "fib(n=3)"
pub fn heading(vm: &dyn Vm, frame: usize) -> String {
    let view = vm.frame(crate::model::FrameId::new(frame));
    let cells = view
        .parameters
        .clone()
        .take(ARGUMENTS_SHOWN)
        .map(|id| vm.cell(crate::model::FrameId::new(frame), id));
    let mut arguments: Vec<String> = cells
        .map(|cell| format!("{}={}", cell.name, cell.value))
        .collect();
    arguments.extend(
        view.parameters
            .clone()
            .nth(ARGUMENTS_SHOWN)
            .map(|_| "…".into()),
    );
    format!("{}({})", view.name, arguments.join(", "))
}
