//! The marks as CSV, written so that Excel opens them rightly.

use csv::{Terminator, WriterBuilder};

use crate::classroom::marks::Marks;
use crate::source::words::visible;

/// Without it, Excel reads the file in the computer's old code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A row for each hand-in, with the points that it got for each case.
pub fn render(marks: &Marks) -> Vec<u8> {
    let cases = marks.cases;
    let mut heading = Vec::from(["student", "id", "points"].map(String::from));
    heading.extend(cases.cases.iter().map(|scored| text(&scored.case.name)));
    heading.push("note".into());
    let mut records = vec![heading];
    for row in &marks.rows {
        let mut record = vec![
            text(&row.student.name),
            text(&row.student.id),
            row.points(cases).to_string(),
        ];
        record.extend(row.runs(cases).map(|run| run.points().to_string()));
        record.push(text(&row.note()));
        records.push(record);
    }

    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .from_writer(Vec::from(BYTE_ORDER_MARK));
    for record in records {
        let outcome = writer.write_record(record);
        outcome.expect("all records have one length");
    }
    writer.into_inner().expect("writing to memory can't fail")
}

/// A cell that no spreadsheet takes for a formula.
fn text(content: &str) -> String {
    let mut cell = String::new();
    let mut is_at_start = true;
    for character in visible(content).chars() {
        if is_at_start && "=+-@".contains(character) {
            cell.push('\'');
        }
        cell.push(character);
        // Where the decimal sign is a comma, Excel starts a new cell after each semicolon.
        is_at_start = character == ';' || (is_at_start && matches!(character, ' ' | '"'));
    }
    cell
}
