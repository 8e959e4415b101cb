use anyhow::Result;

use super::names::{self, SiteName};
use super::{Bundle, Entry, EntryKind, Item, Roster, Wanted, find_program};
use crate::source::File;

/// Each file holds its own path, so that no two are alike.
struct Paths(Vec<Entry>);

impl Paths {
    fn new(paths: &[&str]) -> Self {
        let entry = |path: &&str| Entry {
            path: path.split('/').map(String::from).collect(),
            kind: EntryKind::File { size: 100 },
        };
        Self(paths.iter().map(entry).collect())
    }
}

impl Bundle for Paths {
    fn entries(&self) -> &[Entry] {
        &self.0
    }

    fn read(&self, index: usize, _: u64) -> Result<File> {
        let path = self.0[index].path.join("/");
        Ok(File::new(&path, path.as_bytes()))
    }
}

fn students(paths: &[&str]) -> Vec<String> {
    let hand_ins = Roster::of(&Paths::new(paths).0).hand_ins;
    Vec::from_iter(hand_ins.iter().map(|hand_in| hand_in.student.to_string()))
}

fn choice(paths: &[&str], file_name: Option<&str>) -> String {
    let bundle = Paths::new(paths);
    let wanted = Wanted {
        machine: None,
        file_name,
    };
    match find_program(&bundle, &Item::all_of(&bundle), wanted).program {
        Ok(file) => file.name,
        Err(obstacle) => obstacle.message,
    }
}

#[test]
fn a_sites_name_gives_the_student_and_their_file() {
    let examples = [
        ("Ada King_12_assignsubmission_file", "Ada King (12)", ""),
        ("A_B_12_assignsubmission_file_", "A_B (12)", ""),
        ("Ada_12_assignsubmission_file_a_b.j", "Ada (12)", "a_b.j"),
        ("kingada_12_345_lab_1_2.j", "kingada (12)", "lab_1_2.j"),
        ("king_ada_LATE_12_345_a.j", "king_ada (12)", "a.j"),
        ("kingada_12_text.html", "kingada (12)", "text.html"),
    ];
    for (name, student, own_name) in examples {
        let parsed = SiteName::parse(name).expect(name);
        assert_eq!(parsed.student.to_string(), student);
        assert_eq!(parsed.own_name, own_name);
    }
    assert_eq!(SiteName::parse("lab_1_final.j"), None);
}

#[test]
fn a_folder_around_the_class_is_no_student() {
    assert_eq!(students(&["x/y/A_1_assignsubmission_file/a.j"]), ["A (1)"]);
    assert_eq!(students(&["all/bo/a.j", "all/al.zip"]), ["al", "bo"]);
    assert_eq!(students(&["al/a.j", "al/report.pdf"]), ["al"]);
    assert_eq!(students(&["al.j", "al.j.bak", "bo.pdf"]), ["al", "bo"]);
}

#[test]
fn a_backup_yields_only_to_its_original() {
    assert!(names::is_copy_of("Copy of sum.j", "sum.j"));
    let backups = ["old/a.j", "a - Copy.j", "a.j", "a.j~", "a.bak.j"];
    assert_eq!(choice(&backups, None), "a.j");
    assert_eq!(choice(&["old/a.j"], None), "old/a.j");
    assert_eq!(
        choice(&["array_copy.j", "test.j"], None),
        "several programs: array_copy.j and test.j"
    );
}

#[test]
fn a_wanted_file_is_the_only_one_that_counts() {
    assert_eq!(choice(&["a.j", "x/SUM-2.j"], Some("sum.j")), "x/SUM-2.j");
    assert_eq!(
        choice(&["a.j"], Some("sum.j")),
        "no program called sum.j: there is only a.j"
    );
}
