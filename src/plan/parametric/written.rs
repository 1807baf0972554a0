//! A problem whose helpers have the names that a person would write, and are each data or unknown throughout.
//!
//! An angle such as `t + a + pi/6` is split by the addition formulas into its unknown part and its data. Helpers are
//! added for whatever an answer may have to name.

use zeroset_impls::{Integer, Monomial, Polynomial, PolynomialRing, Rational, Rationals};

use crate::problem::lower::{Angle, Helper, Lowered, helper_name};
use crate::problem::semialgebraic::Condition;

pub(super) struct Written {
    pub(super) problem: Lowered,
    /// For each variable, whether it is free of the unknowns.
    pub(super) is_data: Vec<bool>,
    /// The least even `n` for which every constant angle is a multiple of `π/n`. If there is an angle in the data,
    /// the first helper is `cos(π/n)`; the cosine and the sine of each parameter in an angle follow.
    pub(super) steps: u32,
}

/// The helpers so far, in a ring with room for all.
struct Helpers {
    ring: PolynomialRing<Rationals>,
    first: usize,
    list: Vec<Helper>,
}

impl Helpers {
    fn variable(&mut self, helper: Helper) -> Polynomial<Rationals> {
        let place = self.list.iter().position(|known| *known == helper).unwrap_or(self.list.len());
        self.list.extend((place == self.list.len()).then_some(helper));
        self.ring.variable(self.first + place)
    }

    fn point(&mut self, angle: &Angle) -> [Polynomial<Rationals>; 2] {
        [Helper::Cosine(angle.clone()), Helper::Sine(angle.clone())].map(|helper| self.variable(helper))
    }

    /// Adds the root of which all roots of one base are powers, since the answer states its sign.
    fn add_finest_roots(&mut self, is_data: &[bool]) {
        let unsigned = |(helper, variable): (&Helper, usize)| match helper {
            Helper::Root { base, index, is_signed: false } if !is_data[variable] => Some((base.clone(), *index)),
            _ => None,
        };
        let roots: Vec<_> = self.list.iter().zip(self.first..).filter_map(unsigned).collect();
        for (base, _) in &roots {
            let indices = roots.iter().filter(|root| root.0 == *base);
            let index = indices.fold(Integer::from(1), |common, root| common.lcm_u(root.1));
            let index = index.to_u32().expect("the indices are limited");
            self.variable(Helper::Root { base: base.clone(), index, is_signed: false });
        }
    }
}

/// The point of the unit circle at the sum of two angles.
pub(super) fn rotated(
    [cos_a, sin_a]: &[Polynomial<Rationals>; 2],
    [cos_b, sin_b]: &[Polynomial<Rationals>; 2],
) -> [Polynomial<Rationals>; 2] {
    [cos_a * cos_b - sin_a * sin_b, sin_a * cos_b + cos_a * sin_b]
}

/// The angle that is one variable, in its unit.
pub(super) fn angle_of(variable: usize) -> Angle {
    Angle { multiples: vec![(variable, 1)], half_turns: Rational::new() }
}

impl Written {
    pub(super) fn new(problem: Lowered) -> Self {
        let (first, unknown_count) = (problem.first_helper(), problem.unknown_count);
        let split = |angle: &Angle| {
            let (unknown, data) = angle.multiples.iter().partition(|multiple| multiple.0 < unknown_count);
            [Angle { multiples: unknown, half_turns: Rational::new() }, Angle { multiples: data, ..angle.clone() }]
        };
        let is_shifted = |[unknown, data]: &[Angle; 2]| !unknown.multiples.is_empty() && *data != Angle::default();
        let parts = problem.helpers.iter().filter_map(Helper::angle).map(split);
        let data_angles: Vec<_> = parts.filter(|parts| is_shifted(parts) || parts[0].multiples.is_empty()).collect();
        let steps = data_angles.iter().fold(Integer::from(2), |steps, [_, data]| steps.lcm(data.half_turns.denom()));
        let steps = steps.to_u32().expect("the fractions of π are limited");

        let room = (0..1 + 2 * first + 4 * problem.helpers.len()).map(helper_name);
        let ring = PolynomialRing::new(Rationals, problem.ring.variables()[..first].iter().cloned().chain(room));
        let mut helpers = Helpers { ring: ring.clone(), first, list: Vec::new() };
        if !data_angles.is_empty() {
            helpers.variable(Helper::Cosine(Angle { multiples: Vec::new(), half_turns: Rational::from((1, steps)) }));
        }
        for &(parameter, _) in data_angles.iter().flat_map(|[_, data]| &data.multiples) {
            helpers.point(&angle_of(parameter));
        }
        let mut images: Vec<_> = (0..first).map(|variable| ring.variable(variable)).collect();
        for helper in &problem.helpers {
            let image = match helper.angle().map(split).filter(is_shifted) {
                Some([unknown, data]) => {
                    let [cosine, sine] = rotated(&helpers.point(&unknown), &helpers.point(&data));
                    if matches!(helper, Helper::Cosine(_)) { cosine } else { sine }
                }
                None => helpers.variable(with_operand(helper, &|f| composed(f, &images, &ring))),
            };
            images.push(image);
        }
        helpers.add_finest_roots(&data_among(&helpers.list, &problem));

        let mut names = ring.variables()[..first + helpers.list.len()].to_vec();
        for (helper, variable) in helpers.list.iter().zip(first..) {
            names[variable] = name_of(helper, &names, &problem);
        }
        let named = PolynomialRing::new(Rationals, names);
        let narrowed = |f: Polynomial<Rationals>| named.polynomial(f.into_terms());
        let mut written = moved(&problem, [].iter(), &named, &|f| narrowed(composed(f, &images, &ring)));
        written.helpers = helpers.list.iter().map(|helper| with_operand(helper, &|f| narrowed(f.clone()))).collect();
        Self { is_data: data_among(&written.helpers, &problem), problem: written, steps }
    }

    /// The names of the cosine and the sine of an unknown angle.
    pub(super) fn names_of_point(&self, unknown: usize) -> [String; 2] {
        let angle = angle_text(&angle_of(unknown), &self.problem);
        [format!("cos({angle})"), format!("sin({angle})")]
    }
}

/// The variables that a helper is a function of.
pub(super) fn operands(helper: &Helper) -> Vec<usize> {
    match helper.operand() {
        Some(f) => f.degrees().powers().map(|power| power.0).collect(),
        None => helper.angle().iter().flat_map(|angle| &angle.multiples).map(|multiple| multiple.0).collect(),
    }
}

/// For the unknowns and parameters of `problem`, and then for `helpers`, whether each is free of the unknowns.
fn data_among(helpers: &[Helper], problem: &Lowered) -> Vec<bool> {
    let mut is_data: Vec<_> = (0..problem.first_helper()).map(|variable| variable >= problem.unknown_count).collect();
    for helper in helpers {
        is_data.push(operands(helper).into_iter().all(|variable| is_data[variable]));
    }
    is_data
}

/// `f` with the `images` in the place of its variables.
fn composed(
    f: &Polynomial<Rationals>,
    images: &[Polynomial<Rationals>],
    ring: &PolynomialRing<Rationals>,
) -> Polynomial<Rationals> {
    let term = |(monomial, c): &(Monomial, Rational)| {
        let powers = monomial.powers().map(|(variable, exponent)| images[variable].pow(exponent));
        powers.fold(ring.constant(c.clone()), |product, power| product * power).into_terms()
    };
    ring.polynomial(f.terms().iter().flat_map(term))
}

fn name_of(helper: &Helper, names: &[String], problem: &Lowered) -> String {
    let text = |f: &Polynomial<Rationals>| PolynomialRing::new(Rationals, names).polynomial(f.terms().iter().cloned());
    match helper {
        Helper::Inverse(f) if f.terms().len() == 1 && f.degree() == Some(1) && f.terms()[0].1 == 1 => {
            format!("(1/{})", text(f))
        }
        Helper::Inverse(f) => format!("(1/({}))", text(f)),
        Helper::Root { base, index: 2, .. } => format!("sqrt({})", text(base)),
        Helper::Root { base, index: 3, is_signed: true } => format!("cbrt({})", text(base)),
        Helper::Root { base, index, is_signed: true } => format!("root({},{index})", text(base)),
        Helper::Root { base, index, .. } => format!("(({})^(1/{index}))", text(base)),
        Helper::Absolute(f) => format!("abs({})", text(f)),
        Helper::Cosine(angle) => format!("cos({})", angle_text(angle, problem)),
        Helper::Sine(angle) => format!("sin({})", angle_text(angle, problem)),
        Helper::Pi => pi(problem).to_owned(),
    }
}

/// A spelling of π that is not the name of a variable.
fn pi(problem: &Lowered) -> &'static str {
    let is_free = |name: &&str| !problem.ring.variables()[..problem.first_helper()].iter().any(|own| own == name);
    ["pi", "π"].into_iter().find(is_free).unwrap_or("acos(-1)")
}

/// Such as `2*t-a/2+pi/6`.
fn angle_text(angle: &Angle, problem: &Lowered) -> String {
    let multiple = |&(variable, k): &(usize, i32)| {
        let (name, unit) = (&problem.ring.variables()[variable], &problem.angle_units[variable]);
        (unit.factor.clone() * k, if unit.has_pi { format!("{}*{name}", pi(problem)) } else { name.clone() })
    };
    let terms = angle.multiples.iter().map(multiple).chain([(angle.half_turns.clone(), pi(problem).to_owned())]);
    let term = |(c, name): (Rational, String)| {
        let (sign, (above, below)) = (if c.is_negative() { '-' } else { '+' }, c.abs().into_numer_denom());
        let product = if above == 1 { name } else { format!("{above}*{name}") };
        if below == 1 { format!("{sign}{product}") } else { format!("{sign}{product}/{below}") }
    };
    let sum: String = terms.filter(|term| !term.0.is_zero()).map(term).collect();
    if sum.is_empty() { "0".to_owned() } else { sum.trim_start_matches('+').to_owned() }
}

type Image<'a> = &'a dyn Fn(&Polynomial<Rationals>) -> Polynomial<Rationals>;

fn with_operand(helper: &Helper, image: Image<'_>) -> Helper {
    match helper {
        Helper::Inverse(f) => Helper::Inverse(image(f)),
        &Helper::Root { ref base, index, is_signed } => Helper::Root { base: image(base), index, is_signed },
        Helper::Absolute(f) => Helper::Absolute(image(f)),
        Helper::Cosine(_) | Helper::Sine(_) | Helper::Pi => helper.clone(),
    }
}

/// `problem` with these `helpers`, in another ring whose unknowns and parameters have the same places.
pub(super) fn moved<'a>(
    problem: &Lowered,
    helpers: impl Iterator<Item = &'a Helper>,
    ring: &PolynomialRing<Rationals>,
    image: Image<'_>,
) -> Lowered {
    Lowered {
        ring: ring.clone(),
        helpers: helpers.map(|helper| with_operand(helper, image)).collect(),
        conditions: problem.conditions.iter().map(|c| Condition::new(image(&c.polynomial), c.relation)).collect(),
        objective: None,
        ..problem.clone()
    }
}
