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
mod diagnostic;
mod model;

mod formats;

mod compare;

mod exercise;

mod feedback;

mod grading;

mod report;

mod web;

mod cli;

#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use self::cli::main;
pub use self::compare::method::Method;
pub use self::diagnostic::error::Error;
pub use self::diagnostic::{Diagnostic, Severity};
pub use self::exercise::Exercise;
pub use self::exercise::course::Course;
pub use self::exercise::requirement::Violation;
pub use self::feedback::{Counterexample, Expected, Hint};
pub use self::grading::result::{CheckResult, ClassResult, StudentResult, Verdict};
pub use self::grading::standalone::{Answer, compare};
