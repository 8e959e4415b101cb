//! Names for feedback files. A student's name is their own text, so little of it is trusted.

use std::collections::HashSet;

use crate::classroom::download::Student;

/// Well within every file system's limit, with an id and an extension.
const MAX_PART_BYTES: usize = 100;

/// Gives each student a name of their own.
#[derive(Default)]
pub struct FileNames {
    /// In lower case, since some file systems ignore case.
    taken: HashSet<String>,
}

impl FileNames {
    /// A name with no extension: only letters, digits, `_` and `-`, so it can't lead out of a folder.
    pub fn next(&mut self, student: &Student) -> String {
        let mut plain = harmless(&student.name);
        if plain.is_empty() || is_a_device_on_windows(&plain) {
            plain.insert_str(0, "student");
        }
        if !student.id.is_empty() {
            plain += &format!("_{}", harmless(&student.id));
        }
        let mut name = plain.clone();
        let mut number = 1;
        while !self.taken.insert(name.to_lowercase()) {
            number += 1;
            name = format!("{plain}-{number}");
        }
        name
    }
}

fn harmless(text: &str) -> String {
    let words = text.split(|character: char| !character.is_alphanumeric());
    let mut joined = Vec::from_iter(words.filter(|word| !word.is_empty())).join("_");
    joined.truncate(joined.floor_char_boundary(MAX_PART_BYTES));
    joined
}

fn is_a_device_on_windows(name: &str) -> bool {
    let name = name.to_lowercase();
    let letters = name.trim_end_matches(char::is_numeric);
    ["con", "prn", "aux", "nul", "com", "lpt"].contains(&letters)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_plain_and_different() {
        let mut names = FileNames::default();
        let examples = [
            ("../../etc/passwd", "etc_passwd"),
            ("C:\\x", "C_x"),
            ("..", "student"),
            ("NUL", "studentNUL"),
            ("Zoë O'Neil", "Zoë_O_Neil"),
            ("zoë o neil", "zoë_o_neil-2"),
        ];
        for (name, file_name) in examples {
            let student = Student {
                name: name.into(),
                id: String::new(),
            };
            assert_eq!(names.next(&student), file_name);
        }
    }
}
