//! One student's results in the form that each autograder platform reads.

mod autolab;
mod coderunner;
mod gradescope;
mod junit;
pub(crate) mod platform;
mod prairielearn;
mod vpl;

use self::platform::Platform;

pub(crate) static PLATFORMS: [Platform; 6] = [
    gradescope::PLATFORM,
    prairielearn::PLATFORM,
    autolab::PLATFORM,
    vpl::PLATFORM,
    coderunner::PLATFORM,
    junit::PLATFORM,
];
