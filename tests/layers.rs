//! Holds the source to its architecture: rooms import only downward, and only front ends do I/O.

use std::fs;
use std::path::{Path, PathBuf};

use syn::visit::{self, Visit};

/// Lowest first. Where two rooms share a row of the design, the one that the other uses comes first.
const ROOMS: [&str; 13] = [
    "source",
    "model",
    "machines",
    "timeline",
    "session",
    "check",
    "inquiry",
    "commands",
    "classroom",
    "files",
    "export",
    "tui",
    "cli",
];

const FRONT_ENDS: [&str; 4] = ["files", "export", "tui", "cli"];

/// The starts of the paths that reach files, the clock, the environment or the terminal.
const OUTSIDE: &[&str] = &[
    "std::fs",
    "std::env",
    "std::process",
    "std::net",
    "std::os",
    "std::time::Instant",
    "std::time::SystemTime",
    "std::io::stdin",
    "std::io::stdout",
    "std::io::stderr",
    "std::io::Stdin",
    "std::io::Stdout",
    "std::io::Stderr",
    "std::io::IsTerminal",
    "io::stdin",
    "io::stdout",
    "io::stderr",
    "time::Instant",
    "time::SystemTime",
    "anstream",
    "crossterm",
    "ctrlc",
    "directories",
    "ratatui",
    "same_file",
    "signal_hook",
    "tempfile",
    "which",
    "win32console",
    "winapi_util",
    "print",
    "println",
    "eprint",
    "eprintln",
    "dbg",
];

/// The methods by which a `Path` reaches the disk without any such path.
const DISK_METHODS: &[&str] = &[
    "canonicalize",
    "is_dir",
    "is_file",
    "metadata",
    "read_dir",
    "read_link",
    "try_exists",
];

/// Everything that a file names, with each grouped import spelled out.
#[derive(Default)]
struct Names {
    paths: Vec<Vec<String>>,
    methods: Vec<String>,
}

impl Names {
    fn of(text: &str) -> Self {
        let mut names = Self::default();
        names.visit_file(&syn::parse_file(text).unwrap());
        names
    }

    fn add_use(&mut self, mut path: Vec<String>, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(part) => {
                path.push(part.ident.to_string());
                self.add_use(path, &part.tree);
            }
            syn::UseTree::Name(syn::UseName { ident })
            | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
                path.push(ident.to_string());
                self.paths.push(path);
            }
            syn::UseTree::Glob(_) => self.paths.push(path),
            syn::UseTree::Group(group) => {
                for item in &group.items {
                    self.add_use(path.clone(), item);
                }
            }
        }
    }
}

impl Visit<'_> for Names {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_use(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        // A single word is a variable, unless it is a macro's name.
        if path.segments.len() > 1 {
            self.paths.push(
                path.segments
                    .iter()
                    .map(|segment| segment.ident.to_string())
                    .collect(),
            );
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.paths.push(
            call.path
                .segments
                .iter()
                .map(|segment| segment.ident.to_string())
                .collect(),
        );
        let arguments = syn::punctuated::Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated;
        for argument in call.parse_body_with(arguments).into_iter().flatten() {
            self.visit_expr(&argument);
        }
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.methods.push(call.method.to_string());
        visit::visit_expr_method_call(self, call);
    }

    /// Tests may reach anywhere.
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        if module.ident != "tests" {
            visit::visit_item_mod(self, module);
        }
    }
}

/// What a file does that its room may not. `depth` is how many modules lie between it and the crate's root.
fn offences(room: &str, depth: usize, text: &str) -> Vec<String> {
    let height = |name: &str| ROOMS.iter().position(|known| *known == name);
    let names = Names::of(text);
    let mut offences = Vec::new();
    for path in &names.paths {
        let supers = path.iter().take_while(|part| *part == "super").count();
        let from_root = match path[0].as_str() {
            "crate" => path.get(1),
            _ if supers == depth => path.get(supers),
            _ => None,
        };
        let spelled = path.join("::");
        let starts_with = |start: &&str| format!("{spelled}::").starts_with(&format!("{start}::"));
        let goes_up = from_root.is_some_and(|target| height(target) > height(room));
        let goes_outside = !FRONT_ENDS.contains(&room) && OUTSIDE.iter().any(starts_with);
        let draws = room != "tui" && starts_with(&"ratatui");
        if goes_up || goes_outside || draws {
            offences.push(spelled);
        }
    }
    if !FRONT_ENDS.contains(&room) {
        offences.extend(
            names
                .methods
                .into_iter()
                .filter(|method| DISK_METHODS.contains(&method.as_str())),
        );
    }
    offences
}

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Tests are left out.
fn files(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.file_stem().unwrap() == "tests" {
            continue;
        }
        if path.is_dir() {
            found.extend(files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push(path);
        }
    }
    found
}

#[test]
fn every_room_has_its_place_in_the_order() {
    let entries = fs::read_dir(source_folder()).unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.retain(|name| !ROOMS.contains(&name.as_str()));
    names.sort();
    assert_eq!(names, ["main.rs", "testing"]);
}

#[test]
fn rooms_import_only_downward_and_only_front_ends_do_io() {
    for room in ROOMS {
        for path in files(&source_folder().join(room)) {
            let within = path.strip_prefix(source_folder()).unwrap();
            let depth = within.components().count() - usize::from(path.ends_with("mod.rs"));
            let found = offences(room, depth, &fs::read_to_string(&path).unwrap());
            assert!(found.is_empty(), "{}: {found:?}", within.display());
        }
    }
}

#[test]
fn every_write_goes_through_one_guard() {
    const WRITERS: [&str; 5] = [
        "fs::write",
        "File::create",
        "File::create_new",
        "OpenOptions::new",
        "fs::rename",
    ];
    for path in FRONT_ENDS
        .iter()
        .flat_map(|room| files(&source_folder().join(room)))
    {
        let names = Names::of(&fs::read_to_string(&path).unwrap());
        let writes = |path: &Vec<String>| {
            WRITERS
                .iter()
                .any(|writer| path.join("::").ends_with(writer))
        };
        assert_eq!(
            names.paths.iter().any(writes),
            path.ends_with("files/write.rs"),
            "{}",
            path.display()
        );
    }
}

#[test]
fn each_way_round_the_rules_is_caught() {
    let cases = [
        (
            "use crate::{model::Vm, commands::{self, Answer}};",
            "crate::commands::self",
        ),
        ("use super::super::tui::App;", "super::super::tui::App"),
        (
            "fn f() { format!(\"{}\", crate::cli::name()); }",
            "crate::cli::name",
        ),
        ("use std::{fmt, fs};", "std::fs"),
        (
            "use std::time::{Duration, Instant as Clock};",
            "std::time::Instant",
        ),
        ("fn f() { io::stdout(); }", "io::stdout"),
        ("fn f() { println!(); }", "println"),
        ("fn f(path: &Path) { path.is_file(); }", "is_file"),
    ];
    for (text, offence) in cases {
        assert_eq!(
            offences("session", 2, text).first().map(String::as_str),
            Some(offence)
        );
    }
    assert!(
        offences(
            "session",
            2,
            "use crate::{model::Vm, timeline::Host}; use super::Error;"
        )
        .is_empty()
    );
}
