//! The library as a program outside it meets it.

mod everyday;
mod mismatches;
mod outside_types;
