//! Questions about a run, a file or a folder each.
//!
//! A question is a replay with an observer. It gets a [`History`](crate::timeline::History), and so
//! can't move the present: going to its answer is a separate act. Answers are data, which the
//! `commands` room words.

pub mod branches;
pub mod call;
pub mod call_chain;
pub mod call_tree;
pub mod changes;
mod control_flow;
pub mod counts;
mod coverage;
pub mod findings;
pub mod hint;
pub mod hunt;
pub mod prediction;
mod slice;
pub mod trial;
pub mod why;
