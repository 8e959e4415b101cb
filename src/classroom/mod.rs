//! What a course brings: files of cases, the marking of programs against them, and the samples.

pub mod cases;
pub mod marking;
pub mod samples;
