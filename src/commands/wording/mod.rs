//! The words for every answer and every error about a session.
//!
//! They may hold a program's own text, so whoever prints them makes control characters visible.

mod answers;
mod calls;
mod cells;
mod costs;
mod errors;
mod export;
mod faults;
mod hunt;
mod marks;
mod outlook;
pub mod prediction;
mod run;
mod stops;
mod story;
mod tables;
mod transcript;

pub use answers::{lines, saved, sentences, sentences_for_a_screen};
pub use calls::{call, place_of_call};
pub use cells::CellFormat;
pub use costs::{cost_table, cycles};
pub use export::{end_of_page, exported};
pub use faults::{endless_loop, fault_report, step_limit};
pub use hunt::{change, report as hunt_report, standing, wrong_case};
pub use marks::{answer_to_mark, base, edited_program};
pub use outlook::Outlook;
pub use run::{changes_tried, ending, position, progress, source_title, status, stopped_short};
pub use story::StoryText;
pub use tables::{NO_FINDINGS, Table, aligned, finding, findings_summary};
pub use transcript::transcript;
