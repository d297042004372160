//! The reader of each kind of short answer. The input's length picks the exercise.
#![no_main]

use std::sync::LazyLock;

use nerode::Course;

static COURSE: LazyLock<Course> = LazyLock::new(|| {
    Course::load(concat!(env!("CARGO_MANIFEST_DIR"), "/../exercises/library/short-answers"))
        .expect("valid exercises")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    COURSE.exercises()[bytes.len() % COURSE.exercises().len()].check(bytes);
});
