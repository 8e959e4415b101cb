//! Gives each line its address, in the same order as the course's assembler, so that the bytes agree.
//!
//! Labels that the source fixes come first. Then come the targets of each `if`, which must lie 0x100
//! apart because a true condition sets that bit of the address. The rest take the lowest free words.

use std::collections::HashMap;

use super::labels::Labels;
use crate::machines::common::Word;
use crate::machines::mic1::codes::{ADDRESS_CLASH, BRANCH_PAIR, NO_ADDRESS};
use crate::machines::mic1::dialect::Dialect;
use crate::machines::mic1::microinstruction::{HIGH_BIT, STORE_WORDS};
use crate::machines::mic1::store::Placement;
use crate::machines::mic1::syntax::{Fix, Jump, Microprogram};
use crate::source::words::clip;
use crate::source::{Report, Source, Span, codes};

const PAIR_HINT: &str = "the two targets of an `if` lie 0x100 apart, so a label has one partner: \
                         jump to a new label, on a line that only has a `goto`";

/// For each thing that [`Labels`] numbers, where it is and how it came there.
pub struct Layout {
    pub addresses: Vec<u16>,
    pub placements: Vec<Placement>,
}

/// An `if`.
#[derive(Clone, Copy)]
struct Pair<'a> {
    span: Span,
    then: usize,
    otherwise: usize,
    then_label: Word<'a>,
}

struct Placer<'a, 'r> {
    program: &'r Microprogram<'a>,
    labels: &'r Labels<'a>,
    source: &'r Source,
    report: &'r mut Report,
    addresses: Vec<Option<u16>>,
    /// What the source asks for.
    fixed: Vec<Option<u16>>,
    is_taken: [bool; STORE_WORDS],
}

/// `None` if an error was reported.
pub fn place<'a>(
    program: &Microprogram<'a>,
    labels: &Labels<'a>,
    source: &Source,
    report: &mut Report,
) -> Option<Layout> {
    let mut placer = Placer {
        program,
        labels,
        source,
        report,
        addresses: vec![None; labels.count()],
        fixed: vec![None; labels.count()],
        is_taken: [false; STORE_WORDS],
    };
    let pairs = placer.pairs();
    placer.place_fixed();
    placer.check_partners(&pairs);
    if placer.report.has_errors() {
        return None;
    }
    for &pair in &pairs {
        placer.place_pair(pair)?;
    }
    match labels.dialect {
        Dialect::Mmv => placer.place_targets()?,
        Dialect::Aarhus => placer.place_in_order()?,
    }
    let layout = placer.layout()?;
    for &pair in &pairs {
        placer.check_pair(pair, &layout);
    }
    Some(layout)
}

impl<'a> Placer<'a, '_> {
    fn pairs(&self) -> Vec<Pair<'a>> {
        let mut pairs = Vec::new();
        for statement in self.program.with_default() {
            if let Jump::Branch { then, otherwise } = statement.jump {
                pairs.push(Pair {
                    span: statement.span,
                    then: self.labels.target(then),
                    otherwise: self.labels.target(otherwise),
                    then_label: then,
                });
            }
        }
        pairs
    }

    fn put(&mut self, target: usize, address: u16) {
        self.addresses[target] = Some(address);
        self.is_taken[usize::from(address)] = true;
    }

    fn is_free(&self, address: u16) -> bool {
        !self.is_taken[usize::from(address)]
    }

    fn place_fixed(&mut self) {
        for fix in &self.program.fixes {
            self.fixed[self.labels.target(fix.label)] = Some(fix.address);
        }
        let mut owners = HashMap::<u16, Fix>::new();
        for &fix in &self.program.fixes {
            let target = self.labels.target(fix.label);
            // Of two addresses for one label, the last holds.
            if self.fixed[target] != Some(fix.address) {
                continue;
            }
            let owner = *owners.entry(fix.address).or_insert(fix);
            if self.labels.target(owner.label) != target {
                let line = self.source.line_at(owner.span.start);
                let message = format!("address 0x{:02X} is given to two labels", fix.address);
                let hint = format!("line {line} gives it to `{}`", clip(owner.label.text));
                self.report
                    .error(ADDRESS_CLASH, fix.span, message)
                    .hint(hint);
            }
            self.put(target, fix.address);
        }
    }

    fn check_partners(&mut self, pairs: &[Pair<'a>]) {
        let mut first_use = HashMap::<usize, Pair>::new();
        for &pair in pairs {
            for target in [pair.then, pair.otherwise] {
                let earlier = *first_use.entry(target).or_insert(pair);
                if earlier.then != pair.then || earlier.otherwise != pair.otherwise {
                    let line = self.source.line_at(earlier.span.start);
                    let message = format!(
                        "this `if` shares a target with the one on line {line}, but not both in the same order"
                    );
                    self.report
                        .error(BRANCH_PAIR, pair.span, message)
                        .hint(PAIR_HINT);
                    break;
                }
            }
        }
    }

    fn place_pair(&mut self, pair: Pair) -> Option<()> {
        let then = self.addresses[pair.then];
        let otherwise = self.addresses[pair.otherwise];
        match (self.labels.dialect, then, otherwise) {
            // MMV looks only at the second target, and moves the first if it has to.
            (Dialect::Mmv, _, Some(_)) => Some(()),
            (Dialect::Mmv, _, None) => self.place_free_pair(pair),
            (Dialect::Aarhus, ..) if pair.then == pair.otherwise => self.refuse_pair(pair),
            (Dialect::Aarhus, None, None) => self.place_free_pair(pair),
            (Dialect::Aarhus, Some(then), Some(otherwise)) if then == otherwise + HIGH_BIT => {
                Some(())
            }
            (Dialect::Aarhus, Some(then @ HIGH_BIT..), None) if self.is_free(then - HIGH_BIT) => {
                self.put(pair.otherwise, then - HIGH_BIT);
                Some(())
            }
            (Dialect::Aarhus, None, Some(low @ ..HIGH_BIT)) if self.is_free(low + HIGH_BIT) => {
                self.put(pair.then, low + HIGH_BIT);
                Some(())
            }
            (Dialect::Aarhus, ..) => self.refuse_pair(pair),
        }
    }

    fn refuse_pair(&mut self, pair: Pair) -> Option<()> {
        let message = "the targets of this `if` can't be put 0x100 apart";
        self.report
            .error(BRANCH_PAIR, pair.span, message)
            .hint(PAIR_HINT);
        None
    }

    fn place_free_pair(&mut self, pair: Pair) -> Option<()> {
        let free = (0..HIGH_BIT).find(|&low| self.is_free(low) && self.is_free(low + HIGH_BIT));
        let Some(low) = free else {
            let message = "the control store has no two free words 0x100 apart for this `if`";
            self.report.error(codes::LIMIT_EXCEEDED, pair.span, message);
            return None;
        };
        self.put(pair.otherwise, low);
        self.put(pair.then, low + HIGH_BIT);
        Some(())
    }

    /// `span` is the line to blame if the store is full.
    fn place_lowest(&mut self, target: usize, span: Span) -> Option<()> {
        if self.addresses[target].is_some() {
            return Some(());
        }
        let Some(address) = self.is_taken.iter().position(|&is_taken| !is_taken) else {
            let message = format!("the control store is full: it has {STORE_WORDS} words");
            self.report.error(codes::LIMIT_EXCEEDED, span, message);
            return None;
        };
        self.put(target, address as u16);
        Some(())
    }

    fn place_targets(&mut self) -> Option<()> {
        for (index, statement) in self.program.with_default().enumerate() {
            match statement.jump {
                Jump::FallThrough => self.place_lowest(index + 1, statement.span)?,
                Jump::Goto(label) => {
                    self.place_lowest(self.labels.target(label), statement.span)?
                }
                Jump::Branch { .. } | Jump::Dispatch | Jump::Halt => {}
            }
        }
        Some(())
    }

    fn place_in_order(&mut self) -> Option<()> {
        for (index, statement) in self.program.statements.iter().enumerate() {
            self.place_lowest(index, statement.span)?;
        }
        Some(())
    }

    fn layout(&mut self) -> Option<Layout> {
        let mut layout = Layout {
            addresses: Vec::new(),
            placements: Vec::new(),
        };
        for target in 0..self.addresses.len() {
            let address = self.addresses[target];
            if address.is_none() && target < self.program.statements.len() {
                self.report_homeless(target);
                return None;
            }
            // Only the first target of an `if` can lack both a line and an address, and NEXT never names it.
            layout.addresses.push(address.unwrap_or(0));
            layout.placements.push(if self.fixed[target] == address {
                Placement::Fixed
            } else {
                Placement::Chosen
            });
        }
        Some(layout)
    }

    fn report_homeless(&mut self, index: usize) {
        let statement = &self.program.statements[index];
        let hint = match statement.labels.first() {
            Some(label) => format!(
                "if an instruction starts here, give it its opcode, as in `.label {} 0x74`",
                clip(label.text)
            ),
            None => "give it a label, and name that in a `goto` or a `.label`".into(),
        };
        let message =
            "this line gets no address, since no `.label`, `goto` or line above leads to it";
        self.report
            .error(NO_ADDRESS, statement.span, message)
            .hint(hint);
    }

    fn check_pair(&mut self, pair: Pair, layout: &Layout) {
        let name = clip(pair.then_label.text);
        let address = layout.addresses[pair.then];
        let reached = layout.addresses[pair.otherwise] | HIGH_BIT;
        let message = match self.fixed[pair.then] {
            _ if address != reached => {
                format!(
                    "when this `if` is true it jumps to 0x{reached:03X}, and `{name}` is not there"
                )
            }
            Some(fixed) if fixed != address => {
                format!(
                    "this `if` moves `{name}` to 0x{address:03X}, away from its `.label` 0x{fixed:02X}"
                )
            }
            _ => return,
        };
        self.report
            .warning(BRANCH_PAIR, pair.span, message)
            .hint(PAIR_HINT);
    }
}
