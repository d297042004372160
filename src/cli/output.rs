//! What commands print, and how they end.

use std::io::Write;

use crate::report::text;

/// Whether all was correct. An error is the caller's fault.
pub(super) type Status = anyhow::Result<bool>;

fn output_failed(error: std::io::Error) -> anyhow::Error {
    if error.kind() == std::io::ErrorKind::BrokenPipe {
        anyhow::anyhow!("the output was closed before all of it was written")
    } else {
        anyhow::anyhow!("cannot write the output: {error}")
    }
}

/// Writes to standard output, with colour only on a terminal.
pub(super) fn print(text: &str) -> anyhow::Result<()> {
    let mut out = anstream::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(output_failed)
}

pub(super) fn print_json(value: &impl serde::Serialize) -> anyhow::Result<()> {
    let mut out = std::io::BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    serde_json::to_writer(&mut out, value)
        .map_err(std::io::Error::from)
        .and_then(|()| writeln!(out))
        .and_then(|()| out.flush())
        .map_err(output_failed)
}

/// Writes to standard error.
pub(super) fn tell(message: &str) {
    let _ = anstream::stderr().write_all(text::block(0, anstyle::Style::new(), message).as_bytes());
}
