//! The files to read that the command line names, perhaps by patterns.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::files;
use crate::source::words::visible;

/// Parses an argument that names one file. A pattern may stand for it.
pub fn one_file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|pattern| {
        let mut paths = files::expand(&pattern);
        if let [first, second, ..] = &paths[..] {
            return Err(visible(&format!(
                "it matches both {} and {}: name one file",
                first.display(),
                second.display()
            )));
        }
        Ok(paths.pop().expect("a path stands for itself at least"))
    })
}

/// The files that a list of arguments stands for, in its order.
pub fn all_files(patterns: &[PathBuf]) -> Vec<PathBuf> {
    let expanded = patterns.iter().map(|pattern| files::expand(pattern));
    expanded.flatten().collect()
}
