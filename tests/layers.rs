//! Holds the source to its architecture.

use std::fs;
use std::path::{Path, PathBuf};

/// Lowest first.
const LAYERS: [&str; 7] = [
    "source", "model", "machines", "timeline", "debugger", "tui", "cli",
];

/// Tests may reach anywhere, so they are left out.
fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.file_stem().unwrap() != "tests");
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

#[test]
fn layers_import_only_downward() {
    for (height, layer) in LAYERS.into_iter().enumerate() {
        let mut forbidden: Vec<String> = LAYERS[height + 1..]
            .iter()
            .map(|above| format!("crate::{above}"))
            .collect();
        forbidden.extend((layer != "tui").then(|| "ratatui::".into()));
        for path in files(
            &Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("src")
                .join(layer),
        ) {
            let text = fs::read_to_string(&path).unwrap();
            assert_eq!(
                forbidden.iter().find(|name| text.contains(*name)),
                None,
                "{}",
                path.display()
            );
        }
    }
}
