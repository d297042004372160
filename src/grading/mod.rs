//! Grading one answer, one student and a class, and finding what was handed in.

pub(crate) mod check;
pub(crate) mod class;
mod files;
mod function;
mod language;
pub(crate) mod layout;
mod naming;
pub(crate) mod overrides;
pub(crate) mod result;
pub(crate) mod similarity;
pub(crate) mod standalone;
pub(crate) mod submissions;
pub(crate) mod validate;
