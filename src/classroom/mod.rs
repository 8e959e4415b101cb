//! What a course brings: files of cases, hand-ins and their marks, and the samples.
//!
//! A class goes from [`download`] through [`marking`] to [`reports`] and [`feedback`]. All of it works
//! on bytes and readers, and tells the time by a clock that it is given.

pub mod cases;
pub mod download;
pub mod feedback;
pub mod limits;
pub mod marking;
pub mod marks;
pub mod reference;
pub mod reports;
pub mod samples;
pub mod summary;
