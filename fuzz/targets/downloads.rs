//! The names and receipts in a download. The input is an archive's entries, each as a line with its path and then its text.
#![no_main]

use std::io::Write;
use std::sync::LazyLock;

use nerode::Course;

static COURSE: LazyLock<Course> = LazyLock::new(|| {
    Course::load(concat!(env!("CARGO_MANIFEST_DIR"), "/../exercises/q5.toml")).expect("a valid exercise")
});

libfuzzer_sys::fuzz_target!(|entries: &str| {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for entry in entries.split('\0') {
        let (path, text) = entry.split_once('\n').unwrap_or((entry, ""));
        if archive.start_file(path, zip::write::SimpleFileOptions::default()).is_ok() {
            archive.write_all(text.as_bytes()).expect("memory can be written");
        }
    }
    let path = std::env::temp_dir().join(format!("nerode-fuzz-{}.zip", std::process::id()));
    std::fs::write(&path, archive.finish().expect("memory can be written").into_inner())
        .expect("a scratch file");
    let _ = COURSE.grade(&path);
});
