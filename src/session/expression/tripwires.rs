//! Which writes can change whether a condition holds, so that a search for it needn't pause at others.
//!
//! This serves where a compiled test can't: for a frame whose slots a probe can't tell, for example.
//!
//! A loop's counter is written millions of times before `i == 1000000` holds. So where a variable is
//! only compared, it gets the range of values over which the comparison stays as it is now, and the
//! interpreter lets writes within that range pass.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use super::{Node, Operator, Reference};
use crate::model::WatchedCell;
use crate::session::Scope;
use crate::session::scope::Meaning;

/// Beyond this, comparing numbers as reals isn't exact.
const MAX_EXACT: i64 = 1 << 52;

/// Adds the cells to watch. Returns false if watching cells isn't enough.
pub fn lay(node: &Node, scope: Scope, cells: &mut Vec<WatchedCell>) -> bool {
    match node {
        Node::Constant(_) | Node::Hex(_) => true,
        Node::Reference(reference) => watch(reference, None, scope, cells),
        Node::Not(operand) => lay(operand, scope, cells),
        Node::Binary {
            operator,
            left,
            right,
        } => {
            let compares = matches!(operator, Operator::Differs | Operator::Compare(_));
            if compares && let Some(slack) = Slack::between(left, right, scope) {
                let covers_left = lay_side(left, slack.left, scope, cells);
                let covers_right = lay_side(right, slack.right, scope, cells);
                return covers_left && covers_right;
            }
            let covers_left = lay(left, scope, cells);
            let covers_right = lay(right, scope, cells);
            covers_left && covers_right
        }
    }
}

fn lay_side(
    side: &Node,
    slack: RangeInclusive<i64>,
    scope: Scope,
    cells: &mut Vec<WatchedCell>,
) -> bool {
    match side {
        Node::Reference(reference) => watch(reference, Some(slack), scope, cells),
        _ => lay(side, scope, cells),
    }
}

fn watch(
    reference: &Reference,
    ignored: Option<RangeInclusive<i64>>,
    scope: Scope,
    cells: &mut Vec<WatchedCell>,
) -> bool {
    let mut is_enough = true;
    for index in &reference.indices {
        is_enough &= lay(index, scope, cells);
    }
    let located = reference.walk(scope, &mut |cell| cells.push(WatchedCell::new(cell)));
    if let Ok(variable) = located {
        cells.push(WatchedCell {
            ignored,
            ..WatchedCell::new(variable.cell)
        });
    }
    let is_stable = match scope.look_up(&reference.name) {
        // Which cell is on top changes without a write.
        Some(Meaning::Cell(_)) => !scope.is_top(&reference.name),
        // `depth` changes only with the frame, and `gp` in `gp[0]` is no register.
        Some(Meaning::Value(_)) => reference.name == "depth" || !reference.indices.is_empty(),
        Some(Meaning::NoTop) => false,
        None => !scope.may_come_to_know(&reference.name),
    };
    is_enough && is_stable
}

/// How far each side of a comparison can move without changing their order.
struct Slack {
    left: RangeInclusive<i64>,
    right: RangeInclusive<i64>,
}

impl Slack {
    fn between(left: &Node, right: &Node, scope: Scope) -> Option<Self> {
        let left_value = whole_value(left, scope)?;
        let right_value = whole_value(right, scope)?;
        // The two stay on their own sides of a fence. It stands beside one that can't pass unseen.
        let fence = match (left, right) {
            (Node::Reference(_), Node::Reference(_)) => left_value.midpoint(right_value),
            (Node::Reference(_), _) => right_value,
            _ => left_value,
        };
        let side = |value: i64| match value.cmp(&fence) {
            Ordering::Less => -MAX_EXACT..=fence - 1,
            Ordering::Equal => fence..=fence,
            Ordering::Greater => fence + 1..=MAX_EXACT,
        };
        Some(Self {
            left: side(left_value),
            right: side(right_value),
        })
    }
}

fn whole_value(node: &Node, scope: Scope) -> Option<i64> {
    if node.is_ambiguous_hex(scope) {
        return None;
    }
    let value = node.evaluate(scope).ok()?.as_integer()?;
    (-MAX_EXACT..MAX_EXACT).contains(&value).then_some(value)
}
