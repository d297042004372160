//! Where the files that an exercise names come from. Nothing else here opens one.

pub(crate) trait Files {
    /// The content of the file that an exercise calls `name`, or why it cannot be had.
    fn read(&self, name: &str) -> Result<Vec<u8>, String>;
}

/// For where there is no disk.
#[cfg(not(feature = "class"))]
pub(crate) struct NoFiles;

#[cfg(not(feature = "class"))]
impl Files for NoFiles {
    fn read(&self, _: &str) -> Result<Vec<u8>, String> {
        Err("this build of Nerode opens no files; put the file's content under `text`".into())
    }
}
