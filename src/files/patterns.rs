//! `*`, `?` and `~` in paths, which cmd and PowerShell leave to the program.

use std::ffi::OsStr;
use std::fs;
use std::path::{Component, Path, PathBuf};

use wildmatch::WildMatch;

use super::expand_home;

/// The paths that one stands for, by name. As in sh, a pattern that matches nothing stays as it is.
pub fn expand(path: &Path) -> Vec<PathBuf> {
    // A Unix shell has done this already, and the name that it found may have a `*` of its own.
    if exists(path) {
        return vec![path.into()];
    }
    let pattern = expand_home(path);
    let mut matches = vec![PathBuf::new()];
    for component in pattern.components() {
        if is_wild(component) {
            let within = |folder: &PathBuf| matches_in(folder, component.as_os_str());
            matches = matches.iter().flat_map(within).collect();
        } else {
            for path in &mut matches {
                path.push(component);
            }
        }
    }
    matches.retain(|path| exists(path));
    if matches.is_empty() || !is_pattern(&pattern) {
        return vec![pattern];
    }
    matches
}

/// Whether a path has a `*` or a `?` in one of its names.
pub fn is_pattern(path: &Path) -> bool {
    path.components().any(is_wild)
}

fn is_wild(component: Component) -> bool {
    // The `\\?\` that starts a long path on Windows is a prefix, and no name.
    matches!(component, Component::Normal(name) if name.to_string_lossy().contains(['*', '?']))
}

fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn matches_in(folder: &Path, pattern: &OsStr) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder.join(".")) else {
        return Vec::new();
    };
    let pattern = pattern.to_string_lossy();
    let matcher = if cfg!(windows) {
        WildMatch::new_case_insensitive(&pattern)
    } else {
        WildMatch::new(&pattern)
    };
    let mut paths = Vec::new();
    for entry in entries.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_hidden = name.starts_with('.') && !pattern.starts_with('.');
        if !is_hidden && matcher.matches(&name) {
            paths.push(folder.join(entry.file_name()));
        }
    }
    paths.sort();
    paths
}
