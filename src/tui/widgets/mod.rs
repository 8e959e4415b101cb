//! The pieces that every screen is drawn with. None of them knows of a session.

pub mod area;
pub mod ascii;
pub mod border;
pub mod hints;
pub mod notice;
pub mod prompt;
pub mod row;
pub mod scroll;
pub mod syntax;
