//! End-to-end tests, as modules of one binary.

mod binary;
mod checkpoints;
mod command_line;
mod curve;
mod dispatch;
mod exact_values;
mod fields;
mod fuzz;
mod groebner;
mod language;
mod library;
mod limits;
mod manual;
mod many_solutions;
#[cfg(feature = "mpi")]
mod mpi;
mod msolve;
mod numerical;
mod own_roots;
mod parameters;
mod patches;
mod plugins;
mod problems;
mod proofs;
mod reading;
mod real;
mod roots;
mod singular_surfaces;
mod small_values;
mod solve;
mod splitting;
mod structure;
mod surfaces;
mod thin_shapes;
mod triangularize;
