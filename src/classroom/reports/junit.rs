//! The marks as JUnit XML: a suite for each hand-in.

use std::io;
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::writer::ElementWriter;

use crate::classroom::cases::Cases;
use crate::classroom::marks::{Grade, Marks, Row, Run};
use crate::source::words::visible;

type Xml = Writer<Vec<u8>>;

/// The whole document.
pub fn render(marks: &Marks) -> Vec<u8> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    write_document(&mut xml, marks).expect("writing to memory can't fail");
    let mut bytes = xml.into_inner();
    bytes.push(b'\n');
    bytes
}

fn write_document(xml: &mut Xml, marks: &Marks) -> io::Result<()> {
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let grades = marks.rows.iter().flat_map(|row| &row.grades);
    with_totals(xml.create_element("testsuites"), grades).write_inner_content(|xml| {
        for row in &marks.rows {
            write_suite(xml, row, marks.cases)?;
        }
        Ok(())
    })?;
    Ok(())
}

fn write_suite(xml: &mut Xml, row: &Row, cases: &Cases) -> io::Result<()> {
    let name = legal(&row.student.to_string());
    let suite = xml
        .create_element("testsuite")
        .with_attribute(("name", &*name));
    with_totals(suite, row.grades.iter()).write_inner_content(|xml| {
        for run in row.runs(cases) {
            write_case(xml, run, &name)?;
        }
        Ok(())
    })?;
    Ok(())
}

fn write_case(xml: &mut Xml, run: Run, suite_name: &str) -> io::Result<()> {
    let grade = run.grade;
    let case = xml
        .create_element("testcase")
        .with_attribute(("name", &*legal(run.name())))
        .with_attribute(("classname", suite_name))
        .with_attribute(("time", &*seconds(grade.time)));
    let Some(message) = &grade.message else {
        case.write_empty()?;
        return Ok(());
    };
    let message = legal(message);
    let mut details = message.clone();
    if let Some(command) = &grade.command {
        details += &format!("\n{}", legal(command));
    }
    case.write_inner_content(|xml| {
        xml.create_element(if is_error(grade) { "error" } else { "failure" })
            .with_attribute(("type", grade.verdict.id()))
            .with_attribute(("message", &*message))
            .write_text_content(BytesText::new(&details))?;
        Ok(())
    })?;
    Ok(())
}

fn with_totals<'a, 'b>(
    element: ElementWriter<'a, Vec<u8>>,
    grades: impl Iterator<Item = &'b Grade>,
) -> ElementWriter<'a, Vec<u8>> {
    let mut tests = 0_usize;
    let mut failures = 0_usize;
    let mut errors = 0_usize;
    let mut time = Duration::ZERO;
    for grade in grades {
        tests += 1;
        time += grade.time;
        if is_error(grade) {
            errors += 1;
        } else if !grade.has_passed() {
            failures += 1;
        }
    }
    element
        .with_attribute(("tests", &*tests.to_string()))
        .with_attribute(("failures", &*failures.to_string()))
        .with_attribute(("errors", &*errors.to_string()))
        .with_attribute(("time", &*seconds(time)))
}

/// To JUnit, a test that never ran is an error, and one that ran and was wrong is a failure.
fn is_error(grade: &Grade) -> bool {
    grade.step.is_none()
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

/// XML can hold neither control characters nor these two, however they are escaped.
fn legal(text: &str) -> String {
    visible(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
