//! Sorts a download's entries by student.

use std::collections::{HashMap, HashSet};

use super::names::{self, SiteName};
use super::{Entry, EntryKind, Item, Student};

/// Everyone who has something in a download.
pub struct Roster {
    /// One for each student, in the order of their names.
    pub hand_ins: Vec<HandIn>,
    /// Files in a course site's download that are nobody's, such as a grading worksheet.
    pub strays: Vec<String>,
}

/// All that one student has in a download.
pub struct HandIn {
    pub student: Student,
    pub items: Vec<Item>,
}

impl Roster {
    /// Each name at the top is a student's, or else each name in the one folder that wraps them all.
    pub fn of(entries: &[Entry]) -> Self {
        let mut depth = 0;
        while is_wrapped_at(entries, depth) {
            depth += 1;
        }
        let mut top_names = entries.iter().filter_map(|entry| entry.path.get(depth));
        let is_from_a_site = top_names.any(|name| SiteName::parse(name).is_some());

        let mut hand_ins: Vec<HandIn> = Vec::new();
        let mut strays = Vec::new();
        let mut position_of = HashMap::new();
        for (index, entry) in entries.iter().enumerate() {
            let Some(top_name) = entry.path.get(depth) else {
                continue;
            };
            let owner = match SiteName::parse(top_name) {
                Some(owner) => owner,
                None if is_from_a_site && !could_be_a_hand_in(entry, depth) => {
                    strays.push(top_name.clone());
                    continue;
                }
                None => plain_owner(entry, depth),
            };
            let mut path = entry.path[depth + 1..].to_vec();
            if !owner.own_name.is_empty() {
                path.insert(0, owner.own_name.into());
            } else if path.is_empty() && entry.kind != EntryKind::Folder {
                path.push(top_name.clone());
            }
            let key = owner.student.to_string();
            let position = *position_of.entry(key).or_insert(hand_ins.len());
            if position == hand_ins.len() {
                hand_ins.push(HandIn {
                    student: owner.student,
                    items: Vec::new(),
                });
            }
            if !path.is_empty() {
                hand_ins[position].items.push(Item { index, path });
            }
        }
        hand_ins.sort_by_cached_key(|hand_in| {
            let Student { name, id } = &hand_in.student;
            (name.to_lowercase(), id.clone())
        });
        Self { hand_ins, strays }
    }
}

/// Without a course site's naming, a folder or a file is called after its student.
fn plain_owner(entry: &Entry, depth: usize) -> SiteName<'_> {
    let top_name = &entry.path[depth];
    let mut owner = SiteName {
        student: Student {
            name: top_name.clone(),
            id: String::new(),
        },
        own_name: "",
    };
    if !is_folder_at(entry, depth) {
        owner.own_name = top_name;
        let mut name = names::stem(top_name);
        // `ada.ejvm.bak` is Ada's too.
        if names::is_program(name) {
            name = names::stem(name);
        }
        owner.student.name = name.into();
    }
    owner
}

fn is_folder_at(entry: &Entry, depth: usize) -> bool {
    entry.path.len() > depth + 1 || entry.kind == EntryKind::Folder
}

fn could_be_a_hand_in(entry: &Entry, depth: usize) -> bool {
    let name = &entry.path[depth];
    is_folder_at(entry, depth) || names::is_zip(name) || names::is_program(name)
}

/// Whether all that lies at a depth is one folder, which holds a class rather than one student's work.
fn is_wrapped_at(entries: &[Entry], depth: usize) -> bool {
    let top_names = entries.iter().filter_map(|entry| entry.path.get(depth));
    let top_names = Vec::from_iter(HashSet::<&String>::from_iter(top_names));
    let [only_name] = top_names[..] else {
        return false;
    };
    if SiteName::parse(only_name).is_some() {
        return false;
    }
    let mut inner_hand_ins = HashSet::new();
    for entry in entries {
        let inner_names = entry.path.get(depth + 1..).unwrap_or_default();
        let is_from_a_site = |name: &String| SiteName::parse(name).is_some();
        if inner_names.iter().any(is_from_a_site) {
            return true;
        }
        if !inner_names.is_empty() && could_be_a_hand_in(entry, depth + 1) {
            inner_hand_ins.insert(&inner_names[0]);
        }
    }
    inner_hand_ins.len() > 1
}
