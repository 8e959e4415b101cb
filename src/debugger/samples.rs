//! The sample programs and lessons that are built into the binary.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use include_dir::{Dir, include_dir};

use crate::machines::MACHINES;
use crate::source::File;

static SAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/samples");

/// Named like `ejvm/fib.ejvm`, in the order of the machines.
pub fn all() -> Vec<File> {
    let folders = MACHINES
        .iter()
        .filter_map(|machine| Some((machine.id, SAMPLES.get_dir(machine.id)?)));
    let named = folders.flat_map(|(id, folder)| {
        let mut files: Vec<File> = folder
            .files()
            .map(|file| {
                File::new(
                    format!("{id}/{}", base_name(file.path()).display()),
                    file.contents(),
                )
            })
            .collect();
        files.sort_by(|a, b| a.name.cmp(&b.name));
        files
    });
    named.collect()
}

/// The arguments that a sample's opening comment suggests, after "Try: stackstep NAME".
pub fn arguments(sample: &File) -> Vec<String> {
    let text = sample.to_source().text;
    let suggestion = text
        .lines()
        .find_map(|line| line.split_once("Try: stackstep "));
    suggestion
        .into_iter()
        .flat_map(|(_, command)| command.split_whitespace().skip(1))
        .map(Into::into)
        .collect()
}

/// Writes a sample or a recording's program into the current folder, but never over another file.
pub fn copy_out(sample: &File) -> Result<PathBuf> {
    let path = base_name(Path::new(&sample.name));
    let name = path.display();
    if path.exists() {
        let is_same = File::read(&path).is_ok_and(|existing| existing.bytes == sample.bytes);
        ensure!(
            is_same,
            "this folder has a different {name} already: open that one, or move it away first"
        );
    } else {
        let copy = || std::fs::File::create_new(&path)?.write_all(&sample.bytes);
        copy().with_context(|| format!("can't write {name}"))?;
    }
    Ok(path)
}

fn base_name(path: &Path) -> PathBuf {
    path.file_name().unwrap_or_default().into()
}
