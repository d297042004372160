//! Nerode.
#![allow(dead_code)]
mod compare;
mod model;
