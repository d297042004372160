//! An autograder for automata, regular expressions, grammars and Turing machines.
//!
//! ```
//! use nerode::{Exercise, Verdict};
//!
//! let exercise = Exercise::from_toml("anbn", r#"
//!     answer = "cfg"
//!     alphabet = "ab"
//!     target.set = "{ a^n b^n }"
//! "#)?;
//! let result = exercise.check("S -> aSb | ab");
//! assert_eq!(result.verdict, Verdict::Incorrect);
//! assert_eq!(result.counterexamples[0].word, "");
//!
//! let answer = exercise.read("S -> aSb | ε").expect("a grammar");
//! assert_eq!(answer.accepts("aabb"), Some(true));
//! # Ok::<(), nerode::Error>(())
//! ```
//!
//! [`compare`] needs no exercise, and [`Course::grade`] grades a class:
//!
//! ```
//! assert!(nerode::compare("(a*b*)*", "(a|b)*")?.proved);
//!
//! let class = nerode::Course::load("exercises")?.grade("submissions-example")?;
//! assert_eq!(class.students[0].score, class.students[0].points);
//! # Ok::<(), nerode::Error>(())
//! ```
//!
//! # Glossary
//!
//! | Word | Means |
//! |---|---|
//! | description | an automaton, expression, grammar, machine or set, which stands for a language |
//! | target | the description that an exercise compares answers with |
//! | answer | what a student hands in for one exercise |
//! | symbol, word | a member of the alphabet, and a sequence of them |
//! | move, rule | a machine's transition, and a grammar's production |
//! | slice | a language's words of one length |
//! | counterexample | a word on which answer and target differ |
//! | requirement, violation | what an answer must be besides right, and a way in which it is not |
//! | limit, budget | a named bound on size or work, and the work counted against one |

// Each module uses only those above it.
mod check;
mod class;
mod diagnostic;
mod model;
mod view;

mod formats;

mod compare;

mod exercise;

mod report;

mod web;

mod cli;

#[cfg(test)]
mod testing;

pub use self::check::feedback::{Counterexample, Expected, Hint};
pub use self::check::result::{CheckResult, ClassResult, StudentResult, Verdict};
pub use self::check::standalone::{Answer, compare};
pub use self::check::violation::Violation;
pub use self::class::course::Course;
#[doc(hidden)]
pub use self::cli::main;
pub use self::compare::method::Method;
pub use self::diagnostic::error::Error;
pub use self::diagnostic::{Diagnostic, Severity};
pub use self::exercise::Exercise;

impl Exercise {
    /// Reads an exercise from its text. A `file` in it is found from the working directory. Without the feature
    /// `class` no file is opened, and `file` is an error.
    pub fn from_toml(id: &str, text: &str) -> Result<Exercise, Error> {
        let path = std::path::Path::new(id);
        #[cfg(feature = "class")]
        let files = class::disk::Beside(path);
        #[cfg(not(feature = "class"))]
        let files = exercise::files::NoFiles;
        exercise::build::exercise(path, id, text.as_bytes(), &exercise::spec::Spec::default(), &files)
    }
}
