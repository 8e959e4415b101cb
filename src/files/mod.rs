//! Reading and writing files, and the clocks of hunts and marking. Only the front ends use it.

mod copies;
mod folders;
mod patterns;
mod read;
mod recordings;
mod stopwatch;
mod time_limit;
mod versions;
mod write;

pub use copies::{copies_beside, write_copy};
pub use folders::{Links, create_folder, is_bundle, open_bundle, remove_recording};
pub use patterns::expand;
pub use read::{
    expand_home, first_beside, is_standard_input, read, read_program, read_standard_input,
    read_up_to,
};
pub use recordings::save_recording;
pub use stopwatch::Stopwatch;
pub use time_limit::{HUNT_SECONDS, HuntTimer};
pub use versions::{edited_beside_recording, newer_version};
pub use write::{Replace, copy_out, write};
