//! A problem and its options as C structures, and back.

use std::ffi::{CString, c_char};
use std::ptr::null;

use zeroset_traits::{Error, Result};

use super::abi::{self, list, text};
use crate::{Equations, Number, Options, Problem, Term};

/// Owns what C structures point to. The heap blocks do not move when the lists of them grow.
#[derive(Default)]
pub(super) struct Arena {
    texts: Vec<Vec<u8>>,
    pointers: Vec<Vec<*const c_char>>,
    powers: Vec<Vec<abi::Power>>,
    terms: Vec<Vec<abi::Term>>,
    polynomials: Vec<Vec<abi::Polynomial>>,
    settings: Vec<Vec<abi::Setting>>,
}

fn keep<T>(store: &mut Vec<Vec<T>>, items: Vec<T>) -> *const T {
    let start = items.as_ptr();
    store.push(items);
    start
}

impl Arena {
    pub(super) fn text(&mut self, text: &str) -> Result<*const c_char> {
        let text = CString::new(text).map_err(|_| Error::invalid("a text for a plugin holds a zero byte"))?;
        Ok(keep(&mut self.texts, text.into_bytes_with_nul()).cast())
    }

    fn number(&mut self, number: &Number) -> Result<*const c_char> {
        number.with_text(|text| self.text(text))
    }

    fn list<T>(
        &mut self,
        items: &[T],
        text: fn(&mut Self, &T) -> Result<*const c_char>,
    ) -> Result<*const *const c_char> {
        let pointers = items.iter().map(|item| text(self, item)).collect::<Result<_>>()?;
        Ok(keep(&mut self.pointers, pointers))
    }

    fn term(&mut self, Term { coefficient, powers }: &Term) -> Result<abi::Term> {
        let powers: Vec<_> = powers.iter().map(|&(variable, exponent)| abi::Power { variable, exponent }).collect();
        let (coefficient, power_count) = (self.number(coefficient)?, powers.len());
        Ok(abi::Term { coefficient, power_count, powers: keep(&mut self.powers, powers) })
    }

    fn polynomials(&mut self, polynomials: &[Vec<Term>]) -> Result<(*const abi::Polynomial, usize)> {
        let polynomial = |terms: &Vec<Term>| {
            let terms: Vec<_> = terms.iter().map(|term| self.term(term)).collect::<Result<_>>()?;
            Ok(abi::Polynomial { term_count: terms.len(), terms: keep(&mut self.terms, terms) })
        };
        let tables = polynomials.iter().map(polynomial).collect::<Result<_>>()?;
        Ok((keep(&mut self.polynomials, tables), polynomials.len()))
    }

    /// A table that is valid as long as this arena lives.
    pub(super) fn problem(&mut self, problem: &Problem, options: &Options) -> Result<abi::Problem> {
        let none = Equations::new(Vec::new(), Vec::new());
        let (text, system) = match problem {
            Problem::Text(text) => (self.text(text)?, &none),
            Problem::Equations(system) => (null(), system),
        };
        system.check()?;
        let (equations, equation_count) = self.polynomials(&system.equations)?;
        let (inequations, inequation_count) = self.polynomials(&system.inequations)?;
        let setting =
            |(name, value): &(String, String)| Ok(abi::Setting { name: self.text(name)?, value: self.text(value)? });
        let settings = options.settings.iter().map(setting).collect::<Result<_>>()?;
        Ok(abi::Problem {
            size: size_of::<abi::Problem>(),
            text,
            characteristic: self.number(&system.characteristic)?,
            variables: self.list(&system.variables, |arena, name| arena.text(name))?,
            variable_count: system.variables.len(),
            equations,
            equation_count,
            inequations,
            inequation_count,
            ends: self.list(options.region.as_flattened(), Self::number)?,
            side_count: options.region.len(),
            settings: keep(&mut self.settings, settings),
            setting_count: options.settings.len(),
            precision: options.precision,
        })
    }
}

/// # Safety
///
/// `problem` and all that it points to are as the header describes them.
pub(super) unsafe fn read_problem(problem: *const abi::Problem) -> Result<(Problem, Options)> {
    // SAFETY: each pointer and count is read from the tables that the caller vouches for.
    unsafe {
        let table = abi::table(problem, "the problem")?;
        let owned = |pointer| text(pointer).map(str::to_owned);
        let term = |term: &abi::Term| {
            let powers = list(term.powers, term.power_count)?.iter().map(|power| (power.variable, power.exponent));
            Ok(Term { coefficient: text(term.coefficient)?.parse()?, powers: powers.collect() })
        };
        let polynomial = |f: &abi::Polynomial| list(f.terms, f.term_count)?.iter().map(term).collect::<Result<_>>();
        let polynomials = |start, count| list(start, count)?.iter().map(polynomial).collect::<Result<_>>();
        let side = |&[lower, upper]: &[*const c_char; 2]| Ok([text(lower)?.parse()?, text(upper)?.parse()?]);
        let setting = |setting: &abi::Setting| Ok((owned(setting.name)?, owned(setting.value)?));
        let options = Options {
            precision: if table.precision == 0 { Options::default().precision } else { table.precision },
            region: list(table.ends.cast(), table.side_count)?.iter().map(side).collect::<Result<_>>()?,
            settings: list(table.settings, table.setting_count)?.iter().map(setting).collect::<Result<_>>()?,
        };
        if !table.text.is_null() {
            return Ok((Problem::Text(owned(table.text)?), options));
        }
        let names = list(table.variables, table.variable_count)?;
        let system = Equations {
            variables: names.iter().map(|&name| owned(name)).collect::<Result<_>>()?,
            characteristic: if table.characteristic.is_null() { "0" } else { text(table.characteristic)? }.parse()?,
            equations: polynomials(table.equations, table.equation_count)?,
            inequations: polynomials(table.inequations, table.inequation_count)?,
        };
        system.check().map(|()| (Problem::Equations(system), options))
    }
}
