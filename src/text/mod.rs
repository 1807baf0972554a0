//! Systems and problems from text, and solutions as text.
//!
//! 1. `encoding` makes text of bytes, and `notation` rewrites other programs' notations in the core one.
//! 2. `header`, `names` and `definitions` settle what each name is.
//! 3. `parser` reads the tokens of `lexer` and drives a `Machine`: one that estimates sizes, so that limits hold before
//!    memory is spent, and one that expands. What is no polynomial gets a name from `helpers`.
//! 4. `assemble` checks the whole and makes a problem of it.

mod assemble;
mod decimal;
mod definitions;
mod encoding;
mod estimate;
mod exact;
mod expand;
mod fault;
mod formula;
mod functions;
mod general;
mod header;
mod helpers;
mod lexer;
mod listing;
mod machine;
mod names;
mod notation;
mod number;
mod numerical;
mod parametrization;
mod parse;
mod parser;
mod reader;
mod source;
mod table;
mod variables;

#[cfg(feature = "plugin")]
pub(crate) use machine::MAX_DEGREE;
pub use parse::Parse;
pub use reader::Reader;
