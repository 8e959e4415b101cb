//! The jumps of a microprogram, for the questions about why a line ran.

use super::code::Code;
use super::microinstruction::{HIGH_BIT, STORE_WORDS};
use crate::model::{Exit, FlowGraph, FlowMethod, FlowNode, FlowNodes, SiteRole};

/// A graph in which no node uses the stack, and each way ends where JMPC starts another instruction.
pub fn graph(code: &Code) -> FlowGraph {
    let node_at = |address: u16| code.op(address).site.index();
    let mut nodes = FlowNodes::default();
    for site in code.listing.sites.iter() {
        let address = (site.address.offset() % STORE_WORDS) as u16;
        let word = code.store.word(address);
        let exit = if code.store.ends_at(address) || word.jmpc {
            Exit::Stop
        } else if word.branches() && site.role != SiteRole::PastEnd {
            Exit::Branch(node_at(word.next | HIGH_BIT))
        } else {
            Exit::Jump(node_at(word.next))
        };
        nodes.push(FlowNode::new(0, 0).leaving(exit));
    }
    FlowGraph {
        nodes,
        methods: vec![FlowMethod {
            name: "microcode".into(),
            entry: node_at(code.store.entry),
        }],
        has_computed_jumps: true,
        ..FlowGraph::default()
    }
}
