//! The answers of the everyday algebra, as text and as JSON.

use std::fmt;

use serde::{Serialize, Serializer};
use zeroset_impls::{Integer, Integers, MonomialOrder, Polynomial, PolynomialRing};
use zeroset_traits::{Guarantee, Ring};

use super::json::{self, Head, Number, Text};
use crate::algebra::domain::AnyField;
use crate::algebra::groebner::GroebnerBasis;
use crate::algebra::ideals::Factorization;
use crate::data::decimal::counted;

/// It displays as the command's text, whose summaries are comments, and serialises as the command's JSON.
pub struct AlgebraAnswer {
    pub(crate) ring: PolynomialRing<AnyField>,
    pub(crate) guarantee: Guarantee,
    pub(crate) found: Found,
}

pub(crate) enum Found {
    Factorizations(Vec<Factorization<AnyField>>),
    Eliminant { name: &'static str, variables: Vec<usize>, value: Polynomial<AnyField> },
    Components(Vec<GroebnerBasis<AnyField>>),
    Basis(GroebnerBasis<AnyField>),
    NormalForms(MonomialOrder, Vec<Polynomial<AnyField>>),
    Members { radical: bool, members: Vec<bool> },
}

impl AlgebraAnswer {
    /// The names of the variables that are eliminated, and of the others.
    fn names(&self) -> (Vec<&str>, Vec<String>) {
        let all = self.ring.variables();
        let Found::Eliminant { variables, .. } = &self.found else { return (Vec::new(), all.to_vec()) };
        let others = (0..all.len()).filter(|variable| !variables.contains(variable));
        (variables.iter().map(|&variable| &*all[variable]).collect(), others.map(|other| all[other].clone()).collect())
    }
}

fn size(basis: &GroebnerBasis<AnyField>) -> String {
    let leading = basis.leading_ideal();
    leading.dimension().map_or("no solution".into(), |d| format!("dimension {d}, degree {}", leading.degree()))
}

fn lines(out: &mut fmt::Formatter<'_>, items: impl IntoIterator<Item = impl fmt::Display>) -> fmt::Result {
    items.into_iter().try_for_each(|item| write!(out, "\n{item}"))
}

impl fmt::Display for AlgebraAnswer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (field, variables, guarantee) =
            (self.ring.base().phrase(), self.ring.variables().join(" > "), self.guarantee);
        match &self.found {
            Found::Factorizations(all) => {
                let count = counted(all.iter().map(|it| it.factors.len()).sum::<usize>(), "irreducible factor");
                write!(out, "# {count}{field} ({guarantee})")?;
                lines(out, all)
            }
            Found::Eliminant { name, value, .. } => {
                write!(out, "# {name} in {}{field} ({guarantee})\n{value}", self.names().0.join(", "))
            }
            Found::Components(all) => {
                let dimension = all.first().and_then(|first| first.leading_ideal().dimension());
                let set = dimension.map_or("no solution".into(), |dimension| format!("dimension {dimension}"));
                write!(
                    out,
                    "# {}{field}, grevlex with {variables}: {set} ({guarantee})",
                    counted(all.len(), "component")
                )?;
                all.iter().zip(1..).try_for_each(|(prime, number)| {
                    write!(out, "\n\n# component {number}: {}", size(prime))?;
                    lines(out, prime.polynomials())
                })
            }
            Found::Basis(basis) => {
                let count = counted(basis.polynomials().len(), "polynomial");
                write!(out, "# {count}{field}, grevlex with {variables}: {} ({guarantee})", size(basis))?;
                lines(out, basis.polynomials())
            }
            Found::NormalForms(order, all) => {
                write!(out, "# {}{field}, {order} with {variables} ({guarantee})", counted(all.len(), "normal form"))?;
                lines(out, all.iter().map(|f| f.display(order)))
            }
            Found::Members { radical, members } => {
                write!(out, "# membership in the {}{field} ({guarantee})", if *radical { "radical" } else { "ideal" })?;
                lines(out, members)
            }
        }
    }
}

type Shown<'a> = Text<&'a Polynomial<AnyField>>;

#[derive(Serialize)]
struct AnswerJson<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    eliminated: Vec<&'a str>,
    #[serde(flatten)]
    found: FoundJson<'a>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum FoundJson<'a> {
    Factorizations {
        factorizations: Vec<FactorizationJson<'a>>,
    },
    Eliminant {
        polynomial: Shown<'a>,
    },
    Components {
        order: &'a str,
        dimension: i64,
        components: Vec<BasisJson<'a>>,
    },
    Basis {
        order: &'a str,
        #[serde(flatten)]
        basis: BasisJson<'a>,
    },
    NormalForms {
        order: Text<&'a MonomialOrder>,
        normal_forms: Vec<String>,
    },
    Members {
        radical: bool,
        members: &'a [bool],
    },
}

#[derive(Serialize)]
struct FactorizationJson<'a> {
    constant: Shown<'a>,
    factors: Vec<FactorJson<'a>>,
    product: Text<&'a Factorization<AnyField>>,
}

#[derive(Serialize)]
struct FactorJson<'a> {
    polynomial: Shown<'a>,
    multiplicity: u32,
}

#[derive(Serialize)]
struct BasisJson<'a> {
    dimension: i64,
    degree: Number<&'a Integer>,
    basis: Vec<Shown<'a>>,
}

impl<'a> FactorizationJson<'a> {
    fn new(product: &'a Factorization<AnyField>) -> Self {
        let factors = product.factors.iter().map(|(f, times)| FactorJson { polynomial: Text(f), multiplicity: *times });
        Self { constant: Text(&product.constant), factors: factors.collect(), product: Text(product) }
    }
}

impl<'a> BasisJson<'a> {
    fn new(basis: &'a GroebnerBasis<AnyField>) -> Self {
        let (leading, basis) = (basis.leading_ideal(), basis.polynomials().iter().map(Text).collect());
        Self { dimension: json::dimension(leading.dimension()), degree: Number(leading.degree()), basis }
    }
}

impl Serialize for AlgebraAnswer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let order = "grevlex";
        let found = match &self.found {
            Found::Factorizations(all) => {
                FoundJson::Factorizations { factorizations: all.iter().map(FactorizationJson::new).collect() }
            }
            Found::Eliminant { value, .. } => FoundJson::Eliminant { polynomial: Text(value) },
            Found::Components(all) => {
                let components: Vec<_> = all.iter().map(BasisJson::new).collect();
                FoundJson::Components { order, dimension: components.first().map_or(-1, |it| it.dimension), components }
            }
            Found::Basis(basis) => FoundJson::Basis { order, basis: BasisJson::new(basis) },
            Found::NormalForms(order, all) => {
                let normal_forms = all.iter().map(|f| f.display(order).to_string()).collect();
                FoundJson::NormalForms { order: Text(order), normal_forms }
            }
            Found::Members { radical, members } => FoundJson::Members { radical: *radical, members },
        };
        let ((eliminated, variables), p) = (self.names(), Integers.natural(&self.ring.characteristic()));
        let head = Head::new(&variables, &p, self.guarantee).over(self.ring.base());
        AnswerJson { head, eliminated, found }.serialize(serializer)
    }
}
