//! A CSV file that is written back as it came: with its own encoding, delimiter and line ends.

use csv::{QuoteStyle, Terminator};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(super) struct CsvFile {
    encoding: &'static Encoding,
    byte_order_mark: Vec<u8>,
    pub(super) delimiter: u8,
    has_crlf: bool,
    /// The header first. Every row has as many cells as it.
    pub(super) rows: Vec<Vec<String>>,
}

impl CsvFile {
    pub(super) fn read(bytes: &[u8]) -> Result<CsvFile, String> {
        let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or((likely_encoding(bytes), 0));
        let (byte_order_mark, body) = bytes.split_at(mark_length);
        let (text, _) = encoding.decode_without_bom_handling(body);
        let delimiter = likely_delimiter(&text);
        Ok(CsvFile {
            encoding,
            byte_order_mark: byte_order_mark.to_vec(),
            delimiter,
            has_crlf: text.contains("\r\n"),
            rows: rows(&text, delimiter)?,
        })
    }

    /// The file without the columns in `dropped`.
    pub(super) fn write(&self, dropped: &[usize], quoting: QuoteStyle) -> std::io::Result<Vec<u8>> {
        let terminator = if self.has_crlf { Terminator::CRLF } else { Terminator::Any(b'\n') };
        let mut writer = csv::WriterBuilder::new()
            .delimiter(self.delimiter)
            .quote_style(quoting)
            .terminator(terminator)
            .from_writer(Vec::new());
        for row in &self.rows {
            let kept = row.iter().enumerate().filter(|(column, _)| !dropped.contains(column));
            writer.write_record(kept.map(|(_, cell)| cell))?;
        }
        let bytes = writer.into_inner().map_err(|error| error.into_error())?;
        let text = String::from_utf8_lossy(&bytes);
        let body = match self.encoding {
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding => encoding.encode(&text).0.into_owned(),
        };
        Ok([self.byte_order_mark.clone(), body].concat())
    }
}

/// The encoding of a file that has no byte order mark.
fn likely_encoding(bytes: &[u8]) -> &'static Encoding {
    if bytes.get(1) == Some(&0) {
        UTF_16LE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// The delimiter that the header has most often outside quotes. Of equals, the later in the list wins.
fn likely_delimiter(text: &str) -> u8 {
    let header = text.trim_start().split(['\r', '\n']).next().unwrap_or_default();
    let outside_quotes: String = header.split('"').step_by(2).collect();
    let count = |&delimiter: &u8| outside_quotes.matches(char::from(delimiter)).count();
    [b';', b'\t', b','].into_iter().max_by_key(count).unwrap_or(b',')
}

fn rows(text: &str, delimiter: u8) -> Result<Vec<Vec<String>>, String> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut rows: Vec<Vec<String>> = Vec::new();
    for record in reader.into_records() {
        rows.push(record.map_err(|error| error.to_string())?.iter().map(str::to_owned).collect());
    }
    let width = rows.first().ok_or("the file is empty")?.len();
    for (index, row) in rows.iter_mut().enumerate() {
        if row.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
            return Err(format!("row {} has more cells than the header", index + 1));
        }
        row.resize(width, String::new());
    }
    Ok(rows)
}
