//! The sample programs and lessons that are built into the binary.

use include_dir::{Dir, include_dir};

use crate::machines::MACHINES;
use crate::source::File;

static SAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/samples");

/// Named like `ejvm/fib.ejvm`, in the order of the machines.
pub fn all() -> Vec<File> {
    let mut samples = Vec::new();
    for machine in MACHINES {
        let Some(folder) = SAMPLES.get_dir(machine.id) else {
            continue;
        };
        let mut files: Vec<_> = folder.files().collect();
        files.sort_by_key(|file| file.path());
        for file in files {
            let base_name = file.path().file_name().expect("a sample has a name");
            let name = format!("{}/{}", machine.id, base_name.display());
            samples.push(File::new(name, file.contents()));
        }
    }
    samples
}

/// The arguments that a sample's opening comment suggests, after "Try: stackstep NAME".
pub fn arguments(sample: &File) -> Vec<String> {
    let text = sample.to_source().text;
    let Some((_, command)) = text
        .lines()
        .find_map(|line| line.split_once("Try: stackstep "))
    else {
        return Vec::new();
    };
    command
        .split_whitespace()
        .skip(1)
        .map(String::from)
        .collect()
}
