//! End-to-end tests, as modules of one binary.

mod binary;
mod command_line;
mod dispatch;
mod fields;
mod groebner;
mod numerical;
mod roots;
mod solve;
mod triangularize;
