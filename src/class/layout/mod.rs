//! How each LMS names the files of its download, and so whose each file is.

mod blackboard;
mod brightspace;
mod canvas;
pub(crate) mod claim;
mod gradescope;
mod moodle;

use self::claim::Layout;
use super::files::File;

/// Makes a layout from the whole download, since some need its receipts.
type MakeLayout = fn(&[(&str, &File)]) -> Layout;

const LAYOUTS: [MakeLayout; 5] =
    [gradescope::layout, moodle::layout, blackboard::layout, brightspace::layout, canvas::layout];

/// The layout that explains more than half of the files, and how much of each path is a wrapping folder.
pub(super) fn recognise(files: &[File]) -> Option<(Layout, usize)> {
    let wrapper = files
        .first()?
        .path
        .find('/')
        .map(|at| at + 1)
        .filter(|&end| files.iter().all(|file| file.path.starts_with(&files[0].path[..end])));
    std::iter::once(0).chain(wrapper).find_map(|skip| {
        let inner: Vec<(&str, &File)> = files.iter().map(|file| (&file.path[skip..], file)).collect();
        let sample = || inner.iter().step_by(1 + inner.len() / 200);
        let fits = |layout: &Layout| {
            2 * sample().filter(|(path, _)| layout(path).is_some()).count() > sample().count()
        };
        LAYOUTS.iter().map(|make| make(&inner)).find(fits).map(|layout| (layout, skip))
    })
}
