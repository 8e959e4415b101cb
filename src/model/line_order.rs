//! Sorts a program's instructions by line, without an unpacked copy of them.
//!
//! They come in a few stretches that are each in order already, so those are merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Address, InstructionId, Sites};
use crate::source::{Line, PackedVec, Source};

/// What is left of a stretch. It is ordered by its first instruction.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Stretch {
    line: Line,
    address: Address,
    first: InstructionId,
    last: InstructionId,
}

/// The real instructions, by line and then by address.
pub(super) fn by_line(sites: &Sites, source: &Source) -> PackedVec<InstructionId, 1> {
    let stretch = |first, last| {
        let site = sites.get(first);
        Reverse(Stretch {
            line: source.line_at(site.span.start),
            address: site.address,
            first,
            last,
        })
    };
    let real = |range: Range<usize>| {
        let ids = range.map(InstructionId::new);
        ids.filter(|&id| !sites.is_past_end(id))
    };

    let mut stretches = BinaryHeap::new();
    let mut instructions = real(0..sites.len()).peekable();
    while let Some(first) = instructions.next() {
        let mut last = first;
        while let Some(next) = instructions.next_if(|&next| is_in_order(sites, last, next)) {
            last = next;
        }
        stretches.push(stretch(first, last));
    }

    let mut sorted = PackedVec::default();
    while let Some(Reverse(Stretch { first, last, .. })) = stretches.pop() {
        sorted.push(first);
        for next in real(first.next().index()..last.next().index()) {
            // The heap's order is reversed, so the greater of two stretches starts earlier.
            let comes_first = |other: &Reverse<Stretch>| *other > stretch(next, last);
            if stretches.peek().is_some_and(comes_first) {
                stretches.push(stretch(next, last));
                break;
            }
            sorted.push(next);
        }
    }
    sorted
}

fn is_in_order(sites: &Sites, earlier: InstructionId, later: InstructionId) -> bool {
    sites.span(earlier).start <= sites.span(later).start
        && sites.address(earlier) <= sites.address(later)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Site, SiteRole};
    use crate::source::Span;

    #[test]
    fn stretches_that_overlap_are_merged() {
        let source = Source::new("", "aaa\n".repeat(10));
        let mut sites = Sites::default();
        for number in 0..60 {
            let start = number * 7 % 40;
            sites.push(Site {
                role: SiteRole::Written,
                span: Span::new(start, start),
                address: Address::new(number % 11),
                bytes: &[],
                text: "",
            });
        }
        let mut expected: Vec<_> = sites.ids().collect();
        expected.sort_by_key(|&id| (sites.get(id).span.start / 4, sites.get(id).address));
        sites.push_past_end(Address::new(0));
        assert_eq!(Vec::from_iter(by_line(&sites, &source).iter()), expected);
    }
}
