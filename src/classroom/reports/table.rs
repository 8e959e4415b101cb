//! The table of hand-ins against cases: a word for each run where that fits, and otherwise a letter.

use std::collections::BTreeSet;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::screen::Layout;
use crate::classroom::marks::{Marks, Points, Row, Verdict};
use crate::commands::wording::aligned;
use crate::source::words::visible;

/// Files on this few cases always get words, since only their paths can make the table wide.
const FEW_CASES: usize = 8;

/// Letters stand in groups, so that the eye can count them.
const GROUP: usize = 5;
const LETTERS_ON_A_LINE: usize = 6 * GROUP;

const MIN_NAME_COLUMNS: usize = 12;

/// Its lines, and a key to the letters if it has any.
pub fn render(marks: &Marks, layout: Layout) -> Vec<String> {
    let table = Table {
        marks,
        is_class: layout.is_class,
    };
    let in_words = aligned(&table.in_words());
    let has_few_cases = !layout.is_class && marks.cases.cases.len() <= FEW_CASES;
    if has_few_cases || widest(&in_words) <= layout.columns {
        return in_words;
    }
    let mut cells = table.in_letters();
    let excess = widest(&aligned(&cells)).saturating_sub(layout.columns);
    let name_columns = widest(cells.iter().map(|line| &line[0]));
    let name_columns = name_columns.saturating_sub(excess).max(MIN_NAME_COLUMNS);
    for line in &mut cells {
        line[0] = shortened(&line[0], name_columns);
    }
    let mut lines = aligned(&cells);
    lines.push(String::new());
    lines.extend(key(marks, layout.columns));
    lines
}

struct Table<'a> {
    marks: &'a Marks<'a>,
    is_class: bool,
}

impl Table<'_> {
    fn in_words(&self) -> Vec<Vec<String>> {
        let cases = self.marks.cases.cases.iter();
        let names = cases.map(|scored| visible(&scored.case.name));
        let mut cells = vec![self.line(None, names)];
        for row in &self.marks.rows {
            let words = row.grades.iter().map(|grade| word(grade.verdict).into());
            cells.push(self.line(Some(row), words));
        }
        cells
    }

    fn in_letters(&self) -> Vec<Vec<String>> {
        let numbers = Vec::from_iter(1..=self.marks.cases.cases.len());
        let headings = numbers.chunks(LETTERS_ON_A_LINE).map(|numbers| {
            let firsts = numbers.iter().step_by(GROUP);
            let heading = String::from_iter(firsts.map(|first| format!("{first:<GROUP$} ")));
            heading.trim_end().to_owned()
        });
        let mut cells = self.lines(None, headings.collect());
        for row in &self.marks.rows {
            let parts = match &row.obstacle {
                Some(obstacle) => vec![obstacle.verdict.meaning().into()],
                None => letters(row),
            };
            cells.extend(self.lines(Some(row), parts));
        }
        cells
    }

    /// A line for the first part, and the others under it with nothing beside them.
    fn lines(&self, row: Option<&Row>, mut parts: Vec<String>) -> Vec<Vec<String>> {
        let mut cells = vec![self.line(row, [parts.remove(0)])];
        for part in parts {
            let mut line = vec![String::new(); self.label(None).len()];
            line.push(part);
            cells.push(line);
        }
        cells
    }

    /// With no row, it is the heading.
    fn line(&self, row: Option<&Row>, middle: impl IntoIterator<Item = String>) -> Vec<String> {
        let mut line = self.label(row);
        line.extend(middle);
        line.extend(self.totals(row));
        line
    }

    fn label(&self, row: Option<&Row>) -> Vec<String> {
        let mut cells = match row {
            Some(row) => vec![visible(&row.student.name), row.student.id.clone()],
            None if self.is_class => vec!["student".into(), "id".into()],
            None => vec!["file".into()],
        };
        if self.marks.rows.iter().all(|row| row.student.id.is_empty()) {
            cells.truncate(1);
        }
        cells
    }

    fn totals(&self, row: Option<&Row>) -> Vec<String> {
        let cases = self.marks.cases;
        let mut cells = match row {
            Some(row) => vec![
                format!("{}/{}", row.passed(), row.grades.len()),
                row.points(cases).to_string(),
            ],
            None => vec!["passed".into(), "points".into()],
        };
        let mut worths = cases.cases.iter().map(|scored| scored.points);
        if worths.all(|points| points == Points::ONE) {
            cells.truncate(1);
        }
        cells
    }
}

fn letters(row: &Row) -> Vec<String> {
    let mut parts = Vec::new();
    for grades in row.grades.chunks(LETTERS_ON_A_LINE) {
        let mut part = String::new();
        for (index, grade) in grades.iter().enumerate() {
            if index > 0 && index % GROUP == 0 {
                part.push(' ');
            }
            part.push(letter(grade.verdict));
        }
        parts.push(part);
    }
    parts
}

/// What the letters in use stand for.
fn key(marks: &Marks, columns: usize) -> Vec<String> {
    let rows = marks.rows.iter().filter(|row| row.obstacle.is_none());
    let grades = rows.flat_map(|row| &row.grades);
    let mut lines: Vec<String> = Vec::new();
    for verdict in BTreeSet::from_iter(grades.map(|grade| grade.verdict)) {
        let entry = format!("{} {}", letter(verdict), verdict.meaning());
        match lines.last_mut() {
            Some(line) if line.len() + 3 + entry.len() <= columns => {
                *line += &format!("   {entry}")
            }
            _ => lines.push(entry),
        }
    }
    lines
}

fn widest<'a>(texts: impl IntoIterator<Item = &'a String>) -> usize {
    texts
        .into_iter()
        .map(|text| text.width())
        .max()
        .unwrap_or(0)
}

/// Cuts out the middle, since names and paths differ at their ends.
fn shortened(name: &str, columns: usize) -> String {
    if name.width() <= columns {
        return name.into();
    }
    let start = fitting(name.graphemes(true), columns / 2);
    let mut end = fitting(name.graphemes(true).rev(), columns - columns / 2 - 1);
    end.reverse();
    format!("{}…{}", start.concat(), end.concat())
}

fn fitting<'a>(graphemes: impl Iterator<Item = &'a str>, columns: usize) -> Vec<&'a str> {
    let mut kept = Vec::new();
    let mut used = 0;
    for grapheme in graphemes {
        used += grapheme.width();
        if used > columns {
            break;
        }
        kept.push(grapheme);
    }
    kept
}

fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Pass => "ok",
        Verdict::WrongOutput => "WRONG",
        Verdict::Fault => "FAULT",
        Verdict::NoFault => "NOFAULT",
        Verdict::Endless => "LOOP",
        Verdict::StepLimit => "LIMIT",
        Verdict::TimeLimit => "TIME",
        Verdict::MemoryLimit => "MEMORY",
        Verdict::Rejected => "ERROR",
        Verdict::NoProgram => "NONE",
        Verdict::SeveralPrograms => "SEVERAL",
    }
}

fn letter(verdict: Verdict) -> char {
    match verdict {
        Verdict::Pass => '.',
        Verdict::WrongOutput => 'W',
        Verdict::Fault => 'F',
        Verdict::NoFault => 'N',
        Verdict::Endless => 'L',
        Verdict::StepLimit => 'S',
        Verdict::TimeLimit => 'T',
        Verdict::MemoryLimit => 'M',
        Verdict::Rejected | Verdict::NoProgram | Verdict::SeveralPrograms => 'E',
    }
}
