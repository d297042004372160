//! Ctrl-C ends the program with status 130, and leaves nothing half written.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::support::{BINARY, RIGHT, Scratch, WRONG, assert_has};

fn start(scratch: &Scratch, arguments: &[&str]) -> Child {
    let mut command = scratch.command(BINARY, arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
}

fn press_ctrl_c(child: &Child) {
    let sent = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(sent.success());
}

/// Every file and folder under `folder`, with the content of each file.
fn contents(folder: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let entries = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    entries.map(|path| (path.clone(), std::fs::read(path).ok())).collect()
}

fn is_being_written(folder: &Path) -> bool {
    let mut names = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    names.any(|name| name.to_string_lossy().starts_with(".nerode-unfinished-"))
}

#[test]
fn a_check_that_waits_for_its_answer_is_ended() {
    let scratch = Scratch::with_exercises(&["q1"]);
    let mut child = start(&scratch, &["check", "ex/q1.toml", "-"]);
    let mut input = child.stdin.take().unwrap();
    // No pipe holds this much, so the program is running and reading by the time that it is written.
    input.write_all(&vec![b' '; 1_500_000]).unwrap();
    press_ctrl_c(&child);
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert_has(&String::from_utf8_lossy(&output.stderr), "Interrupted");
}

#[test]
fn reports_that_are_being_replaced_stay_whole() {
    // A run may finish before the signal arrives. It is then tried again with more to write.
    for students in [500, 2_000, 8_000] {
        let scratch = Scratch::with_exercises(&["q1"]);
        scratch.write("in/first/q1.txt", RIGHT);
        scratch.run("grade ex in --out out");
        let (out, earlier) = (scratch.path("out"), contents(&scratch.path("out")));
        for student in 0..students {
            scratch.write(&format!("in/student{student}/q1.txt"), WRONG);
        }

        let mut child = start(&scratch, &["grade", "ex", "in", "--out", "out"]);
        while child.try_wait().unwrap().is_none() {
            if is_being_written(&out) {
                press_ctrl_c(&child);
                break;
            }
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        let status = child.wait_with_output().unwrap().status;

        assert!(!is_being_written(&out));
        if contents(&out) == earlier {
            assert_eq!(status.code(), Some(130));
            return;
        }
        assert_eq!(scratch.read("out/grades.csv").matches("student").count(), 1 + students);
        assert_eq!(std::fs::read_dir(out.join("feedback")).unwrap().count(), 1 + students);
    }
    panic!("no run was interrupted while it wrote");
}
