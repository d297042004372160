//! Reading the bytes of a file, within the limit on size.

/// Reads a regular file, up to one byte past the limit on size. A pipe or a device could block for ever.
pub(crate) fn read_file(path: &std::path::Path) -> std::io::Result<Vec<u8>> {
    let metadata = std::fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(std::io::Error::other(if metadata.is_dir() {
            "this is a folder, not a file"
        } else {
            "this is not a regular file"
        }));
    }
    read_limited(std::fs::File::open(path)?, metadata.len())
}

pub(crate) fn read_limited(source: impl std::io::Read, expected_size: u64) -> std::io::Result<Vec<u8>> {
    use std::io::Read;
    let most = crate::model::limits::FILE_BYTES.value + 1;
    let mut bytes = Vec::with_capacity(expected_size.min(most) as usize + 1);
    source.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}
