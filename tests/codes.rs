//! The manual's table of codes is made from their declarations. `UPDATE_DOCS=1 cargo test` remakes it.

mod common;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use common::project_file;

const MARKER: &str = "<!-- The rest is generated: UPDATE_DOCS=1 cargo test -->\n";

/// Adds each code that is declared below a folder, with the doc comment above it.
fn collect(folder: &Path, codes: &mut BTreeMap<String, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        // A test may spell a code out, to hold it stable.
        if path.ends_with("tests") {
            continue;
        }
        if path.is_dir() {
            collect(&path, codes);
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        for (at, opening) in text.match_indices("ErrorCode::new(\"") {
            let code = text[at + opening.len()..].split('"').next().unwrap();
            let declaration = text[..at].rfind("const ").unwrap();
            let above = text[..declaration].rsplit('\n').skip(1);
            let mut comment: Vec<&str> = above
                .map_while(|line| line.trim().strip_prefix("/// "))
                .collect();
            comment.reverse();
            assert!(!comment.is_empty(), "{code} doesn't say what it means");
            assert!(
                code.chars()
                    .all(|character| character.is_ascii_lowercase() || character == '-'),
                "{code}"
            );
            let earlier = codes.insert(code.into(), comment.join(" "));
            assert_eq!(earlier, None, "{code} is declared twice");
        }
    }
}

#[test]
fn the_page_of_codes_is_current() {
    let mut codes = BTreeMap::new();
    collect(&project_file("src"), &mut codes);
    let path = project_file("docs/codes.md");
    let page = fs::read_to_string(&path).unwrap();
    let mut current = format!(
        "{}{MARKER}\n| code | meaning |\n| --- | --- |\n",
        page.split_once(MARKER).unwrap().0
    );
    for (code, meaning) in codes {
        current += &format!("| `{code}` | {meaning} |\n");
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, current).unwrap();
    } else {
        assert!(
            page == current,
            "the page is stale: run `UPDATE_DOCS=1 cargo test`"
        );
    }
}
