//! What is known of the helpers that hold no unknown: the polynomials that they are roots of, and which roots they are.
//!
//! | Helper | Relation | Sign |
//! |---|---|---|
//! | `r = f^(1/n)` | `r^n = f` | `r ≥ 0`, unless it is the real root of an odd index |
//! | `r = abs(f)` | `r² = f²` | `r ≥ 0` |
//! | `π`, and `cos(a)` of a parameter | None | |
//! | `sin(a)` of a parameter | `sin(a)² + cos(a)² = 1` | |
//! | `cos(π/n)`, for the finest such angle | Its minimal polynomial | It is the greatest root |
//! | Any other cosine or sine | A polynomial in the last three | |

use zeroset_impls::{Polynomial, PolynomialRing, Rational, Rationals, Univariate};
use zeroset_traits::{Context, Result, Ring, Solver};

use super::written::{Written, angle_of, operands, rotated};
use crate::algebra::chains::{Constants, GeneralSolutions, RegularChain};
use crate::problem::lower::{Angle, Helper};
use crate::problem::reduction::CosineField;
use crate::problem::semialgebraic::{Condition, Relation, SemialgebraicSystem};
use crate::problem::system::by_name;
use crate::real::{Extent, RealSolver};

/// The work for one question about the signs of the data: about a second. Unanswered, it leaves a condition in the answer.
const SIGN_ALLOWANCE: u64 = 1 << 28;

pub(super) struct Data {
    ring: PolynomialRing<Rationals>,
    pub(super) constants: Constants,
    /// Each variable that has a real value, with the relation and the sign that define it. Later ones use earlier ones.
    definitions: Vec<(usize, Vec<Condition>)>,
    /// Each root that needs a base which is not negative, with that base, unless it is a fraction.
    bases: Vec<(usize, Polynomial<Rationals>)>,
    /// The imaginary unit and the generator of an extension.
    nonreal: Vec<String>,
}

impl Data {
    /// `numbers` are the constants that are parameters of the problem.
    pub(super) fn new(written: &Written, numbers: Constants) -> Self {
        let (problem, ring) = (&written.problem, &written.problem.ring);
        let (definitions, bases, nonreal) = (Vec::new(), Vec::new(), numbers.numbers.clone());
        let mut data = Self { ring: ring.clone(), constants: numbers, definitions, bases, nonreal };
        let (mut angles, mut inverses) = (None, Vec::new());
        let helpers = problem.helpers.iter().zip(problem.first_helper()..);
        for (helper, variable) in helpers.filter(|&(_, variable)| written.is_data[variable]) {
            let (r, name) = (ring.variable(variable), &ring.variables()[variable]);
            if operands(helper).into_iter().all(|operand| data.constants.numbers.contains(&ring.variables()[operand])) {
                data.constants.numbers.push(name.clone());
            }
            let not_negative = Condition::new(r.clone(), Relation::GreaterOrEqual);
            let (relation, sign) = match helper {
                Helper::Pi => continue,
                Helper::Inverse(f) => {
                    inverses.push((variable, &r * f - ring.one()));
                    continue;
                }
                Helper::Root { base, index, is_signed } => {
                    data.bases.extend((!is_signed && base.as_constant().is_none()).then(|| (variable, base.clone())));
                    (r.pow(*index) - base, (!is_signed).then_some(not_negative))
                }
                Helper::Absolute(f) => (&r * &r - f * f, Some(not_negative)),
                Helper::Cosine(angle) | Helper::Sine(angle) => {
                    let angles =
                        angles.get_or_insert_with(|| Angles { written, field: CosineField::new(written.steps) });
                    let is_sine = matches!(helper, Helper::Sine(_));
                    let circle =
                        angles.variable(&Helper::Cosine(angle.clone())).map(|c| &c * &c + &r * &r - ring.one());
                    match (&angle.multiples[..], circle.filter(|_| is_sine)) {
                        _ if variable == problem.first_helper() => angles.generator(),
                        ([(_, 1)], None) if angle.half_turns.is_zero() => continue,
                        ([(_, 1)], Some(circle)) if angle.half_turns.is_zero() => (circle, None),
                        (_, circle) => {
                            data.constants.identities.extend(circle);
                            (r - &angles.point(angle)[usize::from(is_sine)], None)
                        }
                    }
                }
            };
            let without_inverse = |f: Polynomial<Rationals>, (inverse, definition): &(usize, _)| {
                f.pseudo_div_rem(definition, *inverse).expect("a definition is not zero").1
            };
            data.define(variable, inverses.iter().rev().fold(relation, without_inverse), sign);
        }
        data
    }

    fn define(&mut self, variable: usize, relation: Polynomial<Rationals>, sign: Option<Condition>) {
        // A cosine stays as it is written, unless it is a fraction.
        let is_fraction = relation.degrees().powers().len() == 1;
        let is_monic = relation.in_variable(variable).leading_coefficient().as_constant().is_some();
        if is_monic && (relation.degree_in(variable) > 1 || is_fraction) {
            self.constants.identities.push(relation.clone());
        }
        self.constants.relations.push((self.ring.variables()[variable].clone(), relation.clone()));
        self.definitions
            .push((variable, [Condition::new(relation, Relation::Equal)].into_iter().chain(sign).collect()));
    }

    /// Removes the chains that hold only for conjugates of the data, and the conditions that the true values always meet.
    pub(super) fn keep_true_branches(&self, found: &mut GeneralSolutions, context: &Context) -> Result<()> {
        for (root, _) in &self.bases {
            if self.never_holds(
                vec![Condition::new(self.ring.variable(*root), Relation::GreaterOrEqual)],
                found,
                context,
            )? {
                found.chains.clear();
            }
        }
        for chain in std::mem::take(&mut found.chains) {
            let kept = self.on_true_branch(chain, found, context)?;
            found.chains.extend(kept);
        }
        found.count();
        Ok(())
    }

    fn on_true_branch(
        &self,
        mut chain: RegularChain,
        found: &GeneralSolutions,
        context: &Context,
    ) -> Result<Option<RegularChain>> {
        let members: Vec<_> = chain.polynomials.extract_if(.., |member| found.is_condition(member)).collect();
        let (mut assumed, solved) = (Vec::new(), chain.polynomials.len());
        for member in members.into_iter().rev() {
            let with = |relation| [&assumed[..], &[Condition::new(by_name(&member, &self.ring), relation)]].concat();
            if self.never_holds(with(Relation::Equal), found, context)? {
                return Ok(None);
            }
            if !self.never_holds(with(Relation::NotEqual), found, context)? {
                assumed = with(Relation::Equal);
                chain.polynomials.insert(solved, member);
            }
        }
        Ok(Some(chain))
    }

    /// Whether the `conditions` are proved to fail at all true values of the data of which the answer speaks.
    fn never_holds(&self, mut conditions: Vec<Condition>, found: &GeneralSolutions, context: &Context) -> Result<bool> {
        let occurs = |conditions: &[Condition], v: usize| conditions.iter().any(|c| c.polynomial.degree_in(v) > 0);
        for (variable, definition) in self.definitions.iter().rev() {
            if occurs(&conditions, *variable) {
                conditions.extend_from_slice(definition);
            }
        }
        let names = self.ring.variables();
        let used: Vec<_> = (0..names.len()).filter(|&v| occurs(&conditions, v)).map(|v| names[v].clone()).collect();
        if used.iter().any(|name| self.nonreal.contains(name)) {
            return Ok(false);
        }
        let is_used =
            |f: &&Polynomial<Rationals>| f.degrees().powers().all(|(v, _)| used.contains(&f.ring().variables()[v]));
        conditions.extend(found.provided.iter().filter(is_used).map(|f| Condition::new(f.clone(), Relation::NotEqual)));
        let ring = PolynomialRing::new(Rationals, used);
        let moved = conditions.iter().map(|c| Condition::new(by_name(&c.polynomial, &ring), c.relation)).collect();
        let (system, solver) = (SemialgebraicSystem::new(ring, moved)?, RealSolver::coverings().with_any(true));
        let answer = context.muted().within(SIGN_ALLOWANCE, |context| solver.solve(&system, context))?;
        Ok(answer.is_some_and(|answer| answer.extent == Extent::Empty))
    }

    /// That the base of a root is not negative, for each root that a chain does not show.
    pub(super) fn unstated_domains(&self, found: &GeneralSolutions) -> impl Iterator<Item = Condition> {
        let is_shown = |name: &String| {
            let holds_root = |f: &Polynomial<Rationals>| {
                f.degrees().powers().any(|(variable, _)| f.ring().variables()[variable].contains(name))
            };
            self.constants.numbers.contains(name) || found.chains.iter().all(|it| it.polynomials.iter().any(holds_root))
        };
        let unstated = self.bases.iter().filter(move |(root, _)| !is_shown(&self.ring.variables()[*root]));
        unstated.map(|(_, base)| Condition::new(base.clone(), Relation::GreaterOrEqual))
    }
}

/// The cosines and sines of the data, as polynomials in those of the parameters and in `cos(π/n)`.
struct Angles<'a> {
    written: &'a Written,
    field: CosineField,
}

impl Angles<'_> {
    fn variable(&self, helper: &Helper) -> Option<Polynomial<Rationals>> {
        let problem = &self.written.problem;
        let place = problem.helpers.iter().position(|known| known == helper)?;
        Some(problem.ring.variable(problem.first_helper() + place))
    }

    /// A polynomial in `2 cos(π/n)`, as one in the first helper.
    fn in_generator(&self, f: &Univariate<Rationals>) -> Polynomial<Rationals> {
        let (ring, variable) = (&self.written.problem.ring, self.written.problem.first_helper());
        ring.from_univariate(f, variable).substitute_polynomial(variable, &(ring.integer(2) * ring.variable(variable)))
    }

    /// The relation and the sign of `cos(π/n)`.
    fn generator(&self) -> (Polynomial<Rationals>, Option<Condition>) {
        let (ring, variable) = (&self.written.problem.ring, self.written.problem.first_helper());
        let excess = ring.integer(2) * ring.variable(variable) - ring.constant(self.field.lower_bound());
        (self.in_generator(&self.field.minimal), Some(Condition::new(excess, Relation::Greater)))
    }

    fn point(&self, angle: &Angle) -> [Polynomial<Rationals>; 2] {
        let complement = Rational::from((1, 2)) - &angle.half_turns;
        let mut point = [&angle.half_turns, &complement].map(|turns| self.in_generator(&self.field.cosine(turns)));
        for &(parameter, k) in &angle.multiples {
            let [cosine, sine] = [Helper::Cosine, Helper::Sine]
                .map(|function| self.variable(&function(angle_of(parameter))).expect("a parameter has its point"));
            let step = [cosine, if k < 0 { -sine } else { sine }];
            point = (0..k.unsigned_abs()).fold(point, |point, _| rotated(&point, &step));
        }
        point
    }
}
