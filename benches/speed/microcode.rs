//! Cycles a second on the Mic-1.

use crate::process::{ours, race, steps_of};
use crate::{Bench, row};

pub const INTERPRETER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/mic1/ijvm.mal");

/// Counts down from two million, with a call in each lap.
const PROGRAM: &str = "\
.constant|LAPS 2000000|.end-constant|\
.main|.var|left|sum|.end-var|LDC_W LAPS|ISTORE left|\
lap: BIPUSH 0|ILOAD sum|ILOAD left|INVOKEVIRTUAL add|ISTORE sum|\
IINC left -1|ILOAD left|IFEQ done|GOTO lap|done: HALT|.end-main|\
.method add(a, b)|ILOAD a|ILOAD b|IADD|IRETURN|.end-method";

pub fn measure(bench: &Bench) {
    let program = bench.write("laps.jas", PROGRAM);
    let files = [program.as_str(), "--microcode", INTERPRETER];
    let cycles = steps_of(&files);
    let script = |commands: &[&str]| ours(&[&["script"], &files[..], commands].concat());
    let seconds = race(
        bench,
        vec![
            ours(&[&["run"], &files[..]].concat()),
            script(&["-e", "continue"]),
            script(&["-e", "break err", "-e", "continue"]),
        ],
    );
    let rate = |seconds: f64| format!("{:.0} M cycles/s", cycles / seconds / 1e6);
    row("Mic-1, `run`", rate(seconds[0]));
    row("Mic-1, recording", rate(seconds[1]));
    row("Mic-1, recording with a breakpoint", rate(seconds[2]));
}
