//! Jumps in a long run.

use crate::process::{Script, spread};
use crate::{Bench, row};

const LONG_RUN: u64 = 1_000_000_000;

pub fn measure() {
    let path = Bench::program("fib.ejvm");
    let mut script = Script::open(&[&path, "--input-text", "40\\n"]);
    let run = script.time(&format!("goto {LONG_RUN}"));
    assert_eq!(script.step, LONG_RUN);
    let mut jumps = Vec::new();
    let mut backs = vec![script.time("back")];
    for turn in 0..300 {
        // The golden ratio spreads the steps evenly.
        let step = (turn * 618_033_989 + 1) % LONG_RUN;
        jumps.push(script.time(&format!("goto {step}")));
        assert_eq!(script.step, step);
        backs.push(script.time("back"));
    }
    let cost = format!("{run:.1} s, {}", script.peak_memory());
    row("1,000,000,000 steps of fib.ejvm, recording", cost);
    row("… a jump to any step", spread(jumps));
    row("… a step back", spread(backs));
}
