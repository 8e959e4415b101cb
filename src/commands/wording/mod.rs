//! The words for every answer and every error about a session.
//!
//! They may hold a program's own text, so whoever prints them makes control characters visible.

mod answers;
mod costs;
mod errors;
mod export;
mod hunt;
mod marks;
mod outlook;
pub mod prediction;
mod run;
mod story;
mod tables;

pub use answers::{lines, sentences};
pub use costs::{cost_table, cycles};
pub use export::{end_of_page, exported};
pub use hunt::{change, report as hunt_report, standing, wrong_case};
pub use marks::{answer_to_mark, edited_program};
pub use outlook::Outlook;
pub use run::{
    call, ending, endless_loop, fault_report, place_of_call, position, source_title, status,
    step_limit,
};
pub use story::StoryText;
pub use tables::{Table, aligned, finding, findings_summary};
