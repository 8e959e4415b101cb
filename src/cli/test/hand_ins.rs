//! The hand-ins that the command line names. Each is read only when its turn comes.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::Options;
use crate::classroom::cases::Cases;
use crate::classroom::download::{self, Bundle, Found, Item, Roster, Student, Wanted};
use crate::classroom::limits::Limits;
use crate::classroom::marks::Obstacle;
use crate::cli::console;
use crate::cli::options::MachineOptions;
use crate::files::{self, Links};
use crate::machines;
use crate::model::{Machine, Setup};
use crate::session::{Launch, Recording};
use crate::source::File;

/// Numbered from 0, in the order of the table.
pub struct HandIns<'a> {
    origin: Origin<'a>,
    machine: MachineOptions,
    wanted: Wanted<'a>,
    limits: Limits,
    /// The lecturer's own files, which are no hand-ins even if they lie among them.
    own_paths: Vec<&'a Path>,
}

enum Origin<'a> {
    Files(&'a [PathBuf]),
    Class {
        bundle: Box<dyn Bundle>,
        roster: Roster,
    },
}

/// What a hand-in turned out to hold.
pub struct Fetched {
    pub file_name: Option<String>,
    /// What couldn't be looked at, and why.
    pub unread: Vec<String>,
    pub launch: Result<Launch, Obstacle>,
}

impl<'a> HandIns<'a> {
    /// Lists them. A class that can't be read, or has nobody in it, is an error.
    pub fn open(options: &'a Options, cases: &'a Cases, machine: MachineOptions) -> Result<Self> {
        let mut own_paths = options.earlier_outputs();
        own_paths.extend(cases.paths.iter().map(PathBuf::as_path));
        let origin = match &options.class {
            Some(path) => open_class(path, &own_paths)?,
            None => Origin::Files(&options.files),
        };
        Ok(Self {
            origin,
            wanted: Wanted {
                machine: wanted_machine(&machine),
                file_name: cases.wanted_file.as_deref(),
            },
            machine,
            limits: options.limits(),
            own_paths,
        })
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        match &self.origin {
            Origin::Files(paths) => paths.len(),
            Origin::Class { roster, .. } => roster.hand_ins.len(),
        }
    }

    /// Whose one is. A file that is named by itself goes by its path.
    pub fn student(&self, index: usize) -> Student {
        match &self.origin {
            Origin::Files(paths) => Student {
                name: paths[index].display().to_string(),
                id: String::new(),
            },
            Origin::Class { roster, .. } => roster.hand_ins[index].student.clone(),
        }
    }

    /// Finds and reads one's program.
    pub fn fetch(&self, index: usize) -> Fetched {
        let path = match &self.origin {
            Origin::Files(paths) => &paths[index],
            Origin::Class { bundle, roster } => {
                let items = &roster.hand_ins[index].items;
                return self.prepare(download::find_program(&**bundle, items, self.wanted));
            }
        };
        let found = self.read_path(path).unwrap_or_else(|error| Found {
            program: Err(Obstacle::rejected(error)),
            unread: Vec::new(),
        });
        Fetched {
            file_name: Some(path.display().to_string()),
            ..self.prepare(found)
        }
    }

    /// The program that was marked, unless it came from a pipe and is gone.
    pub fn fetch_again(&self, index: usize) -> Option<Launch> {
        if let Origin::Files(paths) = &self.origin
            && !paths[index].is_file()
            && !paths[index].is_dir()
        {
            return None;
        }
        self.fetch(index).launch.ok()
    }

    fn read_path(&self, path: &Path) -> Result<Found> {
        if !files::is_bundle(path) {
            return Ok(Found {
                program: Ok(files::read_program(path)?),
                unread: Vec::new(),
            });
        }
        let bundle = files::open_bundle(path, Links::None, &self.own_paths)?;
        let items = Item::all_of(&*bundle);
        Ok(download::find_program(&*bundle, &items, self.wanted))
    }

    fn prepare(&self, found: Found) -> Fetched {
        Fetched {
            file_name: found.program.as_ref().ok().map(|file| file.name.clone()),
            unread: found.unread,
            launch: found.program.and_then(|file| self.launch(file)),
        }
    }

    fn launch(&self, file: File) -> Result<Launch, Obstacle> {
        // This comes first, since telling a file's machine can mean assembling it.
        self.limits.admit(&file)?;
        let launch = if Recording::is_in(&file) {
            Recording::parse(&file).and_then(|recording| recording.launch())
        } else {
            self.machine.launch(file, Setup::default())
        };
        launch.map_err(Obstacle::rejected)
    }
}

fn open_class<'a>(path: &Path, own_paths: &[&Path]) -> Result<Origin<'a>> {
    let bundle = files::open_bundle(path, Links::AtTheTop, own_paths)?;
    let roster = Roster::of(bundle.entries());
    ensure!(
        !roster.hand_ins.is_empty(),
        "{} has no hand-ins",
        path.display()
    );
    for stray in &roster.strays {
        console::tell(&format!(
            "warning: {stray} is no student's, and is left out"
        ));
    }
    Ok(Origin::Class { bundle, roster })
}

/// The machine whose programs are looked for in a hand-in, if the options tell.
fn wanted_machine(options: &MachineOptions) -> Option<&'static Machine> {
    match options.machine.as_deref() {
        Some(id) => machines::by_id(id),
        None => options.program.is_some().then(machines::for_microcode),
    }
}
