//! End-to-end tests, as modules of one binary.

mod binary;
mod command_line;
mod curve;
mod dispatch;
mod fields;
mod groebner;
mod numerical;
mod roots;
mod solve;
mod surfaces;
mod triangularize;
