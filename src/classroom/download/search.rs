//! Finds the one program in a hand-in.

use std::io::Cursor;

use anyhow::{Result, anyhow, ensure};

use super::{Archive, Bundle, EntryKind, Item, names};
use crate::classroom::marks::{Obstacle, Verdict};
use crate::machines::{self, MACHINES};
use crate::model::Machine;
use crate::source::words::{clip, grouped, list};
use crate::source::{File, MAX_FILE_BYTES, is_text};

/// How many zips may lie one inside another, within a hand-in.
const MAX_NESTED_ZIPS: usize = 3;
const MAX_ZIP_BYTES: u64 = 64 << 20;

/// What is read of one hand-in, all told.
const MAX_TOTAL_BYTES: u64 = 128 << 20;
const MAX_ENTRIES: usize = 10_000;

/// A larger file is not read on the mere chance that it is a program.
const MAX_SNIFFED_BYTES: u64 = 256 << 10;

/// No more are read, since nobody will choose among so many.
const MAX_CANDIDATES: usize = 100;

const MAX_FILES_NAMED: usize = 4;

/// What is looked for.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub machine: Option<&'static Machine>,
    pub file_name: Option<&'a str>,
}

/// What a search gave.
pub struct Found {
    /// It is named by its path within the hand-in.
    pub program: Result<File, Obstacle>,
    /// What couldn't be looked at, and why.
    pub unread: Vec<String>,
}

/// How a program is told from other files.
#[derive(Clone, Copy, PartialEq)]
enum Clue<'a> {
    Name(&'a str),
    Extension,
    /// It assembles.
    Contents,
    /// It doesn't, but is made of instructions. Its student is owed the error.
    Resemblance,
}

/// One pass through a hand-in.
struct Search<'a> {
    machine: Option<&'static Machine>,
    clue: Clue<'a>,
    candidates: Vec<File>,
    other_files: Vec<String>,
    unread: Vec<String>,
    bytes_left: u64,
    entries_seen: usize,
}

/// Looks through some of a bundle's entries, and the zips among them.
pub fn find_program(bundle: &dyn Bundle, items: &[Item], wanted: Wanted) -> Found {
    let pass = |clue| {
        let mut search = Search {
            machine: wanted.machine,
            clue,
            candidates: Vec::new(),
            other_files: Vec::new(),
            unread: Vec::new(),
            bytes_left: MAX_TOTAL_BYTES,
            entries_seen: 0,
        };
        search.look_through(bundle, items, "", 0);
        search
    };
    if let Some(path) = wanted.file_name {
        return pass(Clue::Name(base_name(path))).conclude();
    }
    let mut search = pass(Clue::Extension);
    for weaker_clue in [Clue::Contents, Clue::Resemblance] {
        if search.candidates.is_empty() && search.unread.is_empty() {
            search = pass(weaker_clue);
        }
    }
    search.conclude()
}

impl Search<'_> {
    /// `prefix` is the path of the zip that they lie in, and `depth` counts such zips.
    fn look_through(&mut self, bundle: &dyn Bundle, items: &[Item], prefix: &str, depth: usize) {
        for item in items {
            self.entries_seen += 1;
            if self.entries_seen == MAX_ENTRIES + 1 {
                let limit = grouped(MAX_ENTRIES as u64);
                let note = format!("only the first {limit} files were looked at");
                self.unread.push(note);
            }
            if self.entries_seen > MAX_ENTRIES || self.candidates.len() == MAX_CANDIDATES {
                return;
            }
            let path = format!("{prefix}{}", item.path.join("/"));
            if let Err(error) = self.look_at(bundle, item.index, &path, depth) {
                let note = format!("can't read {}: {error:#}", clip(&path));
                self.unread.push(note);
            }
        }
    }

    fn look_at(
        &mut self,
        bundle: &dyn Bundle,
        index: usize,
        path: &str,
        depth: usize,
    ) -> Result<()> {
        let size = match &bundle.entries()[index].kind {
            EntryKind::File { size } => *size,
            EntryKind::Folder => return Ok(()),
            EntryKind::Unreadable(reason) => return Err(anyhow!("{reason}")),
        };
        let name = base_name(path);
        if names::is_zip(name) {
            ensure!(
                depth < MAX_NESTED_ZIPS,
                "zips may lie only {MAX_NESTED_ZIPS} deep"
            );
            let zip = self.read(bundle, index, size, MAX_ZIP_BYTES)?;
            let archive = Archive::open(Cursor::new(zip.bytes))?;
            let prefix = format!("{path}/");
            self.look_through(&archive, &Item::all_of(&archive), &prefix, depth + 1);
            return Ok(());
        }
        if self.is_worth_reading(name, size) {
            let mut file = self.read(bundle, index, size, MAX_FILE_BYTES)?;
            file.name = path.into();
            let is_program = match self.clue {
                Clue::Name(_) | Clue::Extension => true,
                Clue::Contents => self.reads_as_a_program(&file),
                Clue::Resemblance => self.resembles_a_program(&file),
            };
            if is_program {
                self.candidates.push(file);
                return Ok(());
            }
        }
        self.other_files.push(path.into());
        Ok(())
    }

    fn read(&mut self, bundle: &dyn Bundle, index: usize, size: u64, limit: u64) -> Result<File> {
        ensure!(
            size <= limit,
            "it is larger than the limit of {} MiB",
            limit >> 20
        );
        ensure!(
            size <= self.bytes_left,
            "the hand-in unpacks to more than the limit of {} MiB",
            MAX_TOTAL_BYTES >> 20
        );
        self.bytes_left -= size;
        bundle.read(index, size)
    }

    fn is_worth_reading(&self, name: &str, size: u64) -> bool {
        match (self.clue, self.machine) {
            (Clue::Name(wanted), _) => {
                name.to_lowercase() == wanted.to_lowercase() || names::is_numbered(name, wanted)
            }
            (Clue::Extension, Some(machine)) if !machine.extensions.is_empty() => {
                machine.extensions.contains(&&*names::extension(name))
            }
            (Clue::Extension, _) => names::is_program(name),
            (Clue::Contents | Clue::Resemblance, _) => {
                size <= MAX_SNIFFED_BYTES && !names::is_editors_backup(name)
            }
        }
    }

    fn reads_as_a_program(&self, file: &File) -> bool {
        let Some(machine) = self.machine else {
            return machines::recognise(file).is_some();
        };
        (is_text(&file.bytes) || is_executable(file))
            && machines::load(machine, file, None).is_ok_and(|program| !program.listing.is_empty())
    }

    fn resembles_a_program(&self, file: &File) -> bool {
        let machine = self.machine.or_else(|| machines::detect(file, None).ok());
        machine.is_some_and(|machine| machines::resembles(machine, file))
    }

    fn conclude(self) -> Found {
        let mut programs = without_copies(self.candidates);
        let program = match programs.len() {
            1 => Ok(programs.remove(0)),
            0 => Err(no_program(self.clue, &self.other_files, &self.unread)),
            _ => {
                let paths = Vec::from_iter(programs.into_iter().map(|file| file.name));
                Err(Obstacle {
                    verdict: Verdict::SeveralPrograms,
                    message: format!("several programs: {}", some_of(&paths)),
                })
            }
        };
        let mut unread = self.unread;
        unread.truncate(MAX_FILES_NAMED);
        Found { program, unread }
    }
}

/// Leaves out backups, executables beside source, and files that are there twice.
fn without_copies(mut files: Vec<File>) -> Vec<File> {
    let lies_among_backups = |file: &File| {
        let mut folders = file.name.split('/').rev().skip(1);
        folders.any(names::is_backup_folder)
    };
    drop_unless_all(&mut files, lies_among_backups);
    let all_names = Vec::from_iter(files.iter().map(|file| base_name(&file.name).to_owned()));
    drop_unless_all(&mut files, |file| {
        let mut originals = all_names.iter();
        originals.any(|original| names::is_copy_of(base_name(&file.name), original))
    });
    drop_unless_all(&mut files, is_executable);

    let mut different: Vec<File> = Vec::new();
    for file in files {
        if different.iter().all(|known| known.bytes != file.bytes) {
            different.push(file);
        }
    }
    different
}

fn drop_unless_all(files: &mut Vec<File>, is_lesser: impl Fn(&File) -> bool) {
    if !files.iter().all(&is_lesser) {
        files.retain(|file| !is_lesser(file));
    }
}

fn is_executable(file: &File) -> bool {
    let mut machines = MACHINES.iter();
    machines.any(|machine| (machine.has_magic)(&file.bytes))
}

fn no_program(clue: Clue, other_files: &[String], unread: &[String]) -> Obstacle {
    let mut message = match clue {
        Clue::Name(name) => format!("no program called {name}"),
        Clue::Extension | Clue::Contents | Clue::Resemblance => "no program".to_owned(),
    };
    if let Some(first) = unread.first() {
        message += &format!(": {first}");
    } else if other_files.is_empty() {
        message += ": the hand-in is empty";
    } else {
        message += &format!(": there is only {}", some_of(other_files));
    }
    Obstacle {
        verdict: Verdict::NoProgram,
        message,
    }
}

fn some_of(paths: &[String]) -> String {
    let mut named = Vec::from_iter(paths.iter().take(MAX_FILES_NAMED).map(|path| clip(path)));
    if paths.len() > named.len() {
        named.push("more".into());
    }
    list(named, "and")
}

fn base_name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}
