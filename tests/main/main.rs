//! End-to-end tests, as modules of one binary.

mod binary;
mod command_line;
mod groebner;
mod roots;
mod solve;
