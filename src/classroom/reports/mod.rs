//! The marks in each form in which they leave: for the screen, a spreadsheet, or another program.

pub mod gradescope;
pub mod json;
pub mod junit;
pub mod screen;
pub mod spreadsheet;
mod table;
