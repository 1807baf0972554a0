//! Systems from text, and solutions as text.
//!
//! `encoding` makes text of bytes and `lexer` tokens of text. `header` and `variables` settle the ring. `parser` then
//! drives a `Machine`: one that estimates sizes, so that limits hold before memory is spent, and one that expands.

mod decimal;
mod encoding;
mod estimate;
mod expand;
mod fault;
mod header;
mod lexer;
mod machine;
mod number;
mod numerical;
mod parametrization;
mod parser;
mod reader;
mod table;
#[cfg(test)]
mod tests;
mod variables;

#[cfg(feature = "plugin")]
pub(crate) use machine::MAX_DEGREE;
pub use reader::Reader;
