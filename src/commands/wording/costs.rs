//! The words for how long each instruction takes in microcode.

use super::tables::aligned;
use crate::model::Cost;

/// "4", "8 to 11" or "5 or more"
pub fn cycles(cost: &Cost) -> String {
    let least = cost.least;
    match cost.most {
        Some(most) if most == least => least.to_string(),
        Some(most) => format!("{least} to {most}"),
        None => format!("{least} or more"),
    }
}

/// A line of headings, and one for each instruction.
pub fn cost_table(costs: &[Cost]) -> Vec<String> {
    let mut rows = vec![["opcode", "instruction", "cycles"].map(String::from).into()];
    for cost in costs {
        rows.push(vec![
            format!("0x{:02X}", cost.opcode),
            cost.name.clone(),
            cycles(cost),
        ]);
    }
    aligned(&rows)
}
