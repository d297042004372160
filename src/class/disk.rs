//! Reading the bytes of a file, within the limit on size.

use std::io::Read;
use std::path::Path;

use crate::exercise::files::Files;
use crate::model::limits;

/// The files that the exercise at this path names, which are found from its folder.
pub(crate) struct Beside<'a>(pub(crate) &'a Path);

impl Files for Beside<'_> {
    fn read(&self, name: &str) -> Result<Vec<u8>, String> {
        let folder = self.0.parent().unwrap_or(self.0);
        read_file(&folder.join(name.replace('\\', "/"))).map_err(|error| error.to_string())
    }
}

/// Reads a regular file, up to one byte past the limit on size. A pipe or a device could block for ever.
pub(crate) fn read_file(path: &Path) -> std::io::Result<Vec<u8>> {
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

pub(crate) fn read_limited(source: impl Read, expected_size: u64) -> std::io::Result<Vec<u8>> {
    let most = limits::FILE_BYTES.value + 1;
    let mut bytes = Vec::with_capacity(expected_size.min(most) as usize + 1);
    source.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}
