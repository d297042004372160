//! Filling in each LMS's gradebook export.

use crate::support::{Done, RIGHT, Scratch, WRONG, assert_has};

/// The first file is right and the second wrong, in an exercise of 5 points.
fn fill(files: [&str; 2], export: &[u8], flags: &str) -> (Done, Vec<u8>) {
    let scratch = Scratch::with_exercises(&["q1"]);
    files.iter().zip([RIGHT, WRONG]).for_each(|(name, text)| scratch.write(&format!("in/{name}"), text));
    scratch.write("export.csv", export);
    (
        scratch.run(&format!("grade ex in --out out --gradebook export.csv{flags}")),
        std::fs::read(scratch.path("out/gradebook.csv")).unwrap_or_default(),
    )
}

#[test]
fn canvas_keeps_its_mark_and_delimiter_and_names_who_is_on_one_side() {
    let export = "\u{FEFF}Student;ID;SIS User ID;Section;Quiz (1);Homework (2);Current Score\r\n    Points Possible;;;;3,00;7,50;(read only)\r\nA, Student;1001;007;1;2,00;;9\r\nC, Student;1003;;1;;4,00;9\r\n";
    let files = ["a_1001_500_q1.txt", "b_1002_501_q1.txt"];
    assert_has(
        &fill(files, export.as_bytes(), "").0.err,
        "name one grade column with --column: `Quiz (1)`, `Homework (2)`",
    );
    let (done, filled) = fill(files, export.as_bytes(), " --column homework");
    assert_eq!(
        String::from_utf8(filled).unwrap(),
        "\u{FEFF}Student;ID;SIS User ID;Section;Homework (2)\r\n    Points Possible;;;;7,50\r\nA, Student;1001;007;1;7,5\r\nC, Student;1003;;1;4,00\r\n"
    );
    [
        "b (1002) handed in work, but is not in the gradebook",
        "C, Student (1003) is in the gradebook, but handed in nothing",
        "scaled",
    ]
    .into_iter()
    .for_each(|part| assert_has(&done.err, part));
}

#[test]
fn moodle_keeps_a_legacy_encoding() {
    let rows = |first: &str, second: &str| {
        [
            b"Identifier,Full name,Grade,Maximum Grade,Last modified (grade)\nParticipant 31,Student \xC5,",
            first.as_bytes(),
            b",5.00,-\nParticipant 32,Student B,",
            second.as_bytes(),
            b",5.00,-\n",
        ]
        .concat()
    };
    assert_eq!(
        fill(["Å_31_assignsubmission_file/q1.txt", "B_32_assignsubmission_file/q1.txt"], &rows("", ""), "").1,
        rows("5", "0")
    );
}

#[test]
fn blackboard_keeps_utf16_with_tabs() {
    let rows = |first: &str| {
        format!("\u{FEFF}\"Username\"\t\"HW [Total Pts: 10 Score] |555\"\n\"one\"\t\"{first}\"\n")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        fill(
            ["HW_one_attempt_2026-10-05-09-00-00_q1.txt", "HW_two_attempt_2026-10-05-09-00-00_q1.txt"],
            &rows(""),
            ""
        )
        .1,
        rows("10")
    );
}

#[test]
fn brightspace_joins_by_name_and_never_guesses() {
    let rows = |first: &str| {
        format!(
            "OrgDefinedId,Last Name,First Name,HW Points Grade,End-of-Line Indicator\n#012,A,Student,{first},#\n#11,B,Student,,#\n#013,B,Student,,#\n"
        )
    };
    let (done, filled) = fill(
        ["11-77 - Student A - Oct 5, 2026 905 PM/q1.txt", "12-77 - Student B - Oct 5, 2026 905 PM/q1.txt"],
        rows("").as_bytes(),
        "",
    );
    assert_eq!(filled, rows("5").as_bytes());
    assert_has(&done.err, "Student B (12) fits several rows");
}

#[test]
fn another_file_is_refused_before_anything_is_written() {
    let (done, filled) = fill(["a/q1.txt", "b/q1.txt"], b"name,mark\na,1\n", "");
    assert_eq!((done.status, filled), (2, Vec::new()));
    assert_has(&done.err, "not a gradebook export");
}

#[test]
fn a_moodle_team_is_matched_by_its_group_and_not_by_its_number() {
    let rows = |b: &str, a: &str| {
        format!(
            "Identifier,Full name,Group,Grade\nParticipant 31,Student X,Team B,{b}\nParticipant 32,Student Y,Team A,{a}\nParticipant 33,Student Z,Team A,{a}\n"
        )
    };
    assert_eq!(
        fill(
            ["Team A_31_assignsubmission_file/q1.txt", "Team B_32_assignsubmission_file/q1.txt"],
            rows("", "").as_bytes(),
            ""
        )
        .1,
        rows("0", "5").as_bytes()
    );
}
