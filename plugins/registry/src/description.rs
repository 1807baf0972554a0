//! What a solver can do, and what a caller needs.

use std::fmt;
use std::ops::RangeInclusive;

use zeroset_traits::Guarantee;

use crate::Options;

/// A kind of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// Characteristic zero.
    Rationals,
    /// A prime characteristic.
    PrimeField,
}

/// What a solver does with a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BoxUse {
    /// It takes none.
    Never,
    /// It confines its search to one, if it is given one.
    Optional,
    /// It needs one.
    Required,
}

/// The name and the capabilities of a solver.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// Letters, digits, `-`, `_` and `.`, as `--method` spells it.
    pub name: String,
    /// One line for people.
    pub summary: String,
    /// The weakest guarantee of its answers.
    pub guarantee: Guarantee,
    /// The coefficients that it takes.
    pub domains: Vec<Domain>,
    /// The numbers of variables that it takes.
    pub variables: RangeInclusive<usize>,
    /// What it does with a box.
    pub box_use: BoxUse,
    /// Among the solvers that fit a [`Query`], the highest wins. The built-in ones have from 10 to 100.
    pub priority: i32,
    /// The names of its [settings](Options::settings).
    pub options: Vec<String>,
}

impl Description {
    /// A solver of priority 0, over the rationals, in any number of variables, without box or settings.
    pub fn new(name: &str, summary: &str, guarantee: Guarantee) -> Self {
        Self {
            name: name.to_owned(),
            summary: summary.to_owned(),
            guarantee,
            domains: vec![Domain::Rationals],
            variables: 0..=usize::MAX,
            box_use: BoxUse::Never,
            priority: 0,
            options: Vec::new(),
        }
    }

    /// Sets the [`domains`](Self::domains).
    pub fn with_domains(self, domains: &[Domain]) -> Self {
        Self { domains: domains.to_vec(), ..self }
    }

    /// Sets the numbers of [`variables`](Self::variables).
    pub fn with_variables(self, variables: RangeInclusive<usize>) -> Self {
        Self { variables, ..self }
    }

    /// Sets the [`box_use`](Self::box_use).
    pub fn with_box_use(self, box_use: BoxUse) -> Self {
        Self { box_use, ..self }
    }

    /// Sets the [`priority`](Self::priority).
    pub fn with_priority(self, priority: i32) -> Self {
        Self { priority, ..self }
    }

    /// Sets the names of the [`options`](Self::options).
    pub fn with_options(self, names: &[&str]) -> Self {
        Self { options: names.iter().map(ToString::to_string).collect(), ..self }
    }

    /// Why the solver does not fit `query`; `None` if it does.
    pub(crate) fn objection(&self, query: &Query) -> Option<String> {
        let fault = if query.domain.is_some_and(|domain| !self.domains.contains(&domain)) {
            let is_modular = query.domain == Some(Domain::PrimeField);
            if is_modular { "needs characteristic 0" } else { "needs a prime characteristic" }.to_owned()
        } else if let Some(count) = query.variables.filter(|count| !self.variables.contains(count)) {
            match (*self.variables.start(), *self.variables.end()) {
                (1, 1) => format!("needs one variable, and the system has {count}"),
                (least, _) if count < least => format!("needs at least {least} variables, and the system has {count}"),
                (_, most) => format!("takes at most {most} variables, and the system has {count}"),
            }
        } else if self.box_use == if query.has_box { BoxUse::Never } else { BoxUse::Required } {
            if query.has_box { "takes no box" } else { "needs a box" }.to_owned()
        } else if query.guarantee > Some(self.guarantee) {
            format!("may give an answer that is only {}", self.guarantee)
        } else {
            format!("has no option {}", query.options.iter().find(|name| !self.options.contains(name))?)
        };
        Some(format!("the method {} {fault}", self.name))
    }
}

/// What a caller needs of a solver. The default needs only that it works without a box.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    domain: Option<Domain>,
    pub(crate) variables: Option<usize>,
    has_box: bool,
    guarantee: Option<Guarantee>,
    options: Vec<String>,
}

impl Query {
    /// It takes these coefficients.
    pub fn with_domain(self, domain: Domain) -> Self {
        Self { domain: Some(domain), ..self }
    }

    /// It takes so many variables.
    pub fn with_variables(self, count: usize) -> Self {
        Self { variables: Some(count), ..self }
    }

    /// None of its answers is weaker.
    pub fn with_guarantee(self, guarantee: Guarantee) -> Self {
        Self { guarantee: Some(guarantee), ..self }
    }

    /// It takes the settings of `options`, and their box or the lack of one.
    pub fn with_options(self, options: &Options) -> Self {
        let names = options.settings.iter().map(|(name, _)| name.clone()).collect();
        Self { has_box: !options.region.is_empty(), options: names, ..self }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Rationals => "rationals",
            Self::PrimeField => "prime-field",
        })
    }
}

impl fmt::Display for BoxUse {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Never => "never",
            Self::Optional => "optional",
            Self::Required => "required",
        })
    }
}
