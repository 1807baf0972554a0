//! The checks that every shape makes of its input.

use zeroset_impls::{Polynomial, Rationals};
use zeroset_traits::{Error, Result};

use crate::problem::system::System;

/// Fails unless `system` has real equations, none of them zero, in `dimension` variables. `shape` names what it is for.
pub(crate) fn check_system(system: &System, dimension: usize, shape: &str) -> Result<()> {
    let (variables, equations) = (system.variables(), system.equations());
    let fault = if !system.characteristic().is_zero() {
        format!("a {shape} needs characteristic 0")
    } else if !system.inequations().is_empty() {
        format!("a {shape} takes no inequation")
    } else if equations.is_empty() || equations.iter().any(|f| f.is_zero()) {
        format!("the zero polynomial vanishes everywhere, so it defines no {shape}")
    } else if variables.len() != dimension {
        let names = if variables.is_empty() { String::new() } else { format!(" ({})", variables.join(", ")) };
        format!("a {shape} needs {dimension} variables, not {}{names}", variables.len())
    } else {
        return Ok(());
    };
    Err(Error::invalid(fault))
}

/// The square-free part of the one equation. It has the sign of the equation where that has no square factor.
pub(crate) fn surface_equation(system: &System) -> Result<Polynomial<Rationals>> {
    check_system(system, 3, "surface")?;
    let [f] = system.equations() else {
        return Err(Error::invalid(format!("a surface needs one equation, not {}", system.equations().len())));
    };
    let part = f.square_free_part();
    Ok(if part.terms()[0].1.is_positive() == f.terms()[0].1.is_positive() { part } else { -part })
}
