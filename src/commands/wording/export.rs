//! The words for what an export holds.

use crate::commands::{Coverage, Ending, Exported};
use crate::source::words::{count, grouped};

/// "wrote fib.html (48 KB): steps 0 to 254, the whole run", and what it lacks.
pub fn exported(exported: &Exported) -> Vec<String> {
    let Exported {
        path, bytes, step, ..
    } = exported;
    let Some(coverage) = &exported.coverage else {
        return vec![format!("wrote {path}: step {}", grouped(*step))];
    };
    let remark = match coverage.ending {
        Ending::Over if coverage.first == 0 => ", the whole run",
        Ending::Over => ", to the run's end",
        Ending::Cut => {
            "; the run goes on, and `--steps FROM..TO` or `:export FILE FROM..TO` chooses others"
        }
        Ending::NeedsInput => "; there the program waits for input that it wasn't given",
    };
    let mut sentences = vec![format!(
        "wrote {path} ({} KB): steps {} to {}{remark}",
        grouped(bytes.div_ceil(1000) as u64),
        grouped(coverage.first),
        grouped(coverage.last),
    )];
    if coverage.marks_left_out > 0 {
        let marks = count(coverage.marks_left_out, "mark");
        sentences.push(format!("it lacks {marks} that none of those steps has"));
    }
    sentences
}

/// What a page says at its last step, if that isn't the run's.
pub fn end_of_page(coverage: &Coverage) -> Option<&'static str> {
    match coverage.ending {
        Ending::Over => None,
        Ending::Cut => Some("The run goes on, but this is the last step that the page holds."),
        Ending::NeedsInput => Some("The page was made without that input, so it ends here."),
    }
}
