//! Marking a large class, from Moodle's zip to the spreadsheet.

use std::fs::{self, File};
use std::io::Write;
use std::time::Instant;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::process::ours;
use crate::{Bench, row};

const STUDENTS: usize = 1000;
const CASES: usize = 20;
const ROUNDS: usize = 5;

const SOLUTION: &str = include_str!("../../samples/ejvm/double.ejvm");

pub fn measure(bench: &Bench) {
    let class = bench.write("class.zip", "");
    write_class(&class);
    let mut cases = String::from("(cases: [");
    for number in (1..=CASES).map(|case| case * 731) {
        let twice = 2 * number;
        cases += &format!(r#"(input: "{number}\n", output: "{twice}\n"),"#);
    }
    let cases = bench.write("class.ron", &(cases + "])"));
    let csv = bench.write("marks.csv", "");

    let mut best = f64::INFINITY;
    for _ in 0..ROUNDS {
        let start = Instant::now();
        let status = ours(&["test", &cases, "--class", &class, "--csv", &csv]).status();
        best = best.min(start.elapsed().as_secs_f64());
        assert_eq!(status.expect("it starts").code(), Some(1));
    }
    let marks = fs::read_to_string(csv).expect("the marks");
    assert_eq!(marks.lines().count(), 1 + STUDENTS);
    row(
        "mark a zip of 1,000 hand-ins on 20 cases; 4 in 10 are wrong, loop or don't assemble",
        format!("{best:.2} s"),
    );
}

fn write_class(path: &str) {
    let mut zip = ZipWriter::new(File::create(path).expect("a scratch file"));
    for student in 0..STUDENTS {
        let program = match student % 10 {
            0 => SOLUTION.replace("DIGIT_0 48", "DIGIT_0 47"),
            1 => SOLUTION.replacen("DUP", "", 1),
            2 => SOLUTION.replace("GOTO next", "wait: GOTO wait"),
            3 => SOLUTION.replace("ISUB", "ISUBB"),
            _ => SOLUTION.into(),
        };
        let name = format!("Student {student}_{student}_assignsubmission_file/double.ejvm");
        zip.start_file(name, SimpleFileOptions::default())
            .expect("a new entry");
        zip.write_all(program.as_bytes()).expect("room on the disk");
    }
    zip.finish().expect("room on the disk");
}
