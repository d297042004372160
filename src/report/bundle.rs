//! What all autograder bundles share: the exercises, a Linux binary that will start there, and the archives.

use std::io::Write;

use object::{Object, ObjectSection};

use crate::class::course::Course;

/// The C library of Ubuntu 22.04, on which Gradescope and the PrairieLearn bundle run.
const NEWEST_GLIBC: u32 = 35;
/// Every Nerode program has this among its constants, since this file looks for it there. It must never change.
const MARK: &str = "nerode-program-6f1d2c9e-7b84-4a53-b0e6-51c8d3a7f402";
/// Version 0.1.0 has no mark, but it has this text, which must not change either.
const MARK_OF_0_1: &str =
    "build a static one with\n    RUSTFLAGS='-C target-feature=+crt-static' cargo build --release --target";
const STATIC_BUILD: &str = "On x86-64 Linux, build a static one with\n    RUSTFLAGS='-C target-feature=+crt-static' cargo build --release --target x86_64-unknown-linux-gnu\nand pass it with --binary";

pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) content: Vec<u8>,
    pub(crate) is_program: bool,
}

pub(crate) struct Payload<'a> {
    pub(crate) course: &'a Course,
    /// The exercises under `exercises/`, and the binary as `nerode`.
    pub(crate) entries: Vec<Entry>,
}

impl Entry {
    pub(crate) fn file(name: &str, content: impl Into<Vec<u8>>) -> Entry {
        Entry { name: name.to_owned(), content: content.into(), is_program: false }
    }

    pub(crate) fn program(name: &str, content: impl Into<Vec<u8>>) -> Entry {
        Entry { is_program: true, ..Entry::file(name, content) }
    }
}

impl Payload<'_> {
    pub(super) fn under(self, folder: &str) -> impl Iterator<Item = Entry> {
        self.entries.into_iter().map(move |entry| Entry { name: format!("{folder}{}", entry.name), ..entry })
    }
}

fn has_mark(constants: &str) -> bool {
    // An optimiser could spread a plain constant over the instructions, where no search would find it.
    std::hint::black_box([MARK, MARK_OF_0_1]).iter().any(|mark| constants.contains(mark))
}

/// Refuses a binary that would not start on an autograder. One that might not comes with a warning.
pub(crate) fn check_binary(bytes: &[u8], any_libc: bool) -> Result<Option<String>, String> {
    let is_program =
        |file: &object::File| file.architecture() == object::Architecture::X86_64 && file.entry() != 0;
    let file = object::File::parse(bytes).ok().filter(is_program).ok_or_else(|| {
        format!("this is not a program for x86-64 Linux, which autograders run. {STATIC_BUILD}")
    })?;
    let section = |name| {
        file.section_by_name(name).and_then(|section| section.data().ok()).map(String::from_utf8_lossy)
    };
    if !section(".rodata").is_some_and(|constants| has_mark(&constants)) {
        return Err("this program is not Nerode".into());
    }
    let Some(loader) = section(".interp").filter(|_| !any_libc) else { return Ok(None) };
    let needed = section(".dynstr")
        .unwrap_or_default()
        .split('\0')
        .filter_map(|name| name.strip_prefix("GLIBC_2.")?.split('.').next()?.parse::<u32>().ok())
        .max();
    match needed {
        Some(version) if version <= NEWEST_GLIBC && loader.starts_with("/lib64/ld-linux-x86-64.so.2") => {
            Ok(Some(format!(
                "this binary needs glibc 2.{version}, which Ubuntu 22.04 has and older systems lack. {STATIC_BUILD}"
            )))
        }
        _ => Err(format!(
            "this binary needs a C library that Ubuntu 22.04 lacks, so it would not start there. {STATIC_BUILD}"
        )),
    }
}

pub(super) fn tar(entries: impl Iterator<Item = Entry>) -> std::io::Result<Vec<u8>> {
    let mut archive = tar::Builder::new(Vec::new());
    for entry in entries {
        let mut header = tar::Header::new_gnu();
        header.set_size(entry.content.len() as u64);
        header.set_mode(if entry.is_program { 0o755 } else { 0o644 });
        archive.append_data(&mut header, &entry.name, &entry.content[..])?;
    }
    archive.into_inner()
}

pub(crate) fn zip(entries: &[Entry]) -> std::io::Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for entry in entries {
        archive.start_file(
            &entry.name,
            zip::write::SimpleFileOptions::default().unix_permissions(if entry.is_program {
                0o755
            } else {
                0o644
            }),
        )?;
        archive.write_all(&entry.content)?;
    }
    Ok(archive.finish()?.into_inner())
}
