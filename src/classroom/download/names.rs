//! What the name of a file or a folder tells.

use super::Student;
use crate::machines::MACHINES;

const CLUTTER_NAMES: [&str; 3] = ["__macosx", "thumbs.db", "desktop.ini"];
const BACKUP_EXTENSIONS: [&str; 6] = ["bak", "backup", "old", "orig", "swp", "tmp"];
const BACKUP_WORDS: [&str; 7] = ["bak", "backup", "backups", "copy", "of", "old", "orig"];

/// Whether a system or an editor left it there, rather than a student.
pub fn is_clutter(name: &str) -> bool {
    name.starts_with('.') || CLUTTER_NAMES.contains(&&*name.to_lowercase())
}

/// In lower case, or nothing.
pub fn extension(name: &str) -> String {
    match name.rsplit_once('.') {
        Some((_, extension)) => extension.to_lowercase(),
        None => String::new(),
    }
}

/// The name without its extension.
pub fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

pub fn is_zip(name: &str) -> bool {
    extension(name) == "zip"
}

/// Whether it has an extension of any machine.
pub fn is_program(name: &str) -> bool {
    let extension = extension(name);
    let mut machines = MACHINES.iter();
    machines.any(|machine| machine.extensions.contains(&&*extension))
}

/// `sum.ejvm~`, `#sum.ejvm#` and `sum.ejvm.bak`.
pub fn is_editors_backup(name: &str) -> bool {
    name.ends_with(['~', '#']) || BACKUP_EXTENSIONS.contains(&&*extension(name))
}

/// `old` and `Backup`.
pub fn is_backup_folder(name: &str) -> bool {
    words(name).iter().all(|word| is_backup_word(word)) && name.contains(char::is_alphabetic)
}

/// `sum - Copy.ejvm` and `sum_old.ejvm` are copies of `sum.ejvm`.
pub fn is_copy_of(name: &str, original: &str) -> bool {
    let mut own_words = words(stem(name));
    let original_words = words(stem(original));
    let is_longer = own_words.len() > original_words.len();
    own_words.retain(|word| !is_backup_word(word) || original_words.contains(word));
    is_longer && own_words == original_words
}

fn is_backup_word(word: &str) -> bool {
    BACKUP_WORDS.contains(&word)
}

fn words(name: &str) -> Vec<String> {
    let words = name.split(|character: char| !character.is_alphanumeric());
    let words = words.filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// Whether it is `sum-2.ejvm` for `sum.ejvm`: Canvas numbers a file that is handed in again.
pub fn is_numbered(name: &str, original: &str) -> bool {
    let Some((start, number)) = stem(name).rsplit_once('-') else {
        return false;
    };
    is_number(number)
        && start.to_lowercase() == stem(original).to_lowercase()
        && extension(name) == extension(original)
}

/// A name that a course site gave to a student's folder or file.
#[derive(Debug, PartialEq)]
pub struct SiteName<'a> {
    pub student: Student,
    /// What the student had called the file. Empty for a folder.
    pub own_name: &'a str,
}

impl<'a> SiteName<'a> {
    /// `None` if it is neither Moodle's nor Canvas's.
    pub fn parse(name: &'a str) -> Option<Self> {
        Self::moodle(name).or_else(|| Self::canvas(name))
    }

    /// `Full Name_123_assignsubmission_file`, and then perhaps `_` and a file's name.
    fn moodle(name: &'a str) -> Option<Self> {
        let (person, rest) = name.split_once("_assignsubmission_")?;
        let (full_name, id) = person.rsplit_once('_')?;
        let own_name = rest.split_once('_').map_or("", |(_kind, own)| own);
        is_number(id).then(|| Self::new(full_name, id, own_name))
    }

    /// `lastfirst_[LATE_]userid_fileid_name.ext`, or `lastfirst_[LATE_]userid_text.html`.
    fn canvas(name: &'a str) -> Option<Self> {
        for (offset, _) in name.match_indices('_') {
            let (id, rest) = name[offset + 1..].split_once('_')?;
            if !is_number(id) {
                continue;
            }
            let own_name = match rest.split_once('_') {
                Some((file_id, own_name)) if is_number(file_id) => own_name,
                None if matches!(rest, "text.html" | "link.html") => rest,
                _ => continue,
            };
            let person = &name[..offset];
            let person = person.strip_suffix("_LATE").unwrap_or(person);
            let person = person.strip_suffix("_late").unwrap_or(person);
            return Some(Self::new(person, id, own_name));
        }
        None
    }

    fn new(name: &str, id: &str, own_name: &'a str) -> Self {
        let student = Student {
            name: name.into(),
            id: id.into(),
        };
        Self { student, own_name }
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
