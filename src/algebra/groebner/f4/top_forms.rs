//! Leading monomials from the terms of the highest degree alone.
//!
//! If the *top forms* of `m` generators have codimension `m`, each relation between them is trivial, and so lifts to the
//! generators. Then no degree falls, and in an order by degree both have the same leading ideal. That is so for generic
//! systems, whose lower terms are most of the work.
//!
//! Reference: Kreuzer and Robbiano, *Computational Commutative Algebra 2*, section 4.2, on Macaulay bases.

use zeroset_impls::Polynomial;
use zeroset_traits::{Context, Field, Result};

use super::rank_bound::RankBound;
use super::{Advice, Basis, Input, Skeleton, Strategy};

/// With a smaller product of the degrees, a run is too short to be worth shortening.
const LEAST_BEZOUT_BOUND: u64 = 64;

impl<F: Field> Input<'_, F> {
    /// A Gröbner basis of the top forms; `None` as soon as it shows that their codimension is too small, and where they
    /// would save nothing. The codimension of the result has yet to be checked.
    pub(crate) fn basis_of_top_forms(&self, strategy: Strategy, context: &Context) -> Result<Option<Basis<F>>> {
        let Some(degrees) = self.generators.iter().map(Polynomial::degree).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let bezout_bound = degrees.iter().fold(1, |product: u64, &degree| product.saturating_mul(degree));
        if !self.is_graded() || self.is_basis || degrees.len() > self.variables || bezout_bound < LEAST_BEZOUT_BOUND {
            return Ok(None);
        }
        let top_form = |(f, &degree): (&Polynomial<F>, _)| {
            f.ring().polynomial(f.terms().iter().filter(|term| term.0.degree() == degree).cloned())
        };
        let forms: Vec<_> = self.generators.iter().zip(&degrees).map(top_form).collect();
        // Where no form has a power of some variable, all vanish on its axis. Most sparse systems are spared a run so.
        let mut has_power = vec![false; self.variables];
        let monomials = forms.iter().flat_map(|form| form.terms()).map(|term| term.0.powers());
        monomials.filter(|powers| powers.len() == 1).flatten().for_each(|(variable, _)| has_power[variable] = true);
        if forms == self.generators || forms.len() == self.variables && has_power.contains(&false) {
            return Ok(None);
        }
        let (mut bound, mut holds) = (None, true);
        let mut guide = |skeleton: &Skeleton, degree| {
            let bound = bound.get_or_insert_with(|| RankBound::new(skeleton, degrees.clone()));
            let rank = bound.at(skeleton, degree, skeleton.terms());
            holds &= rank.is_some();
            rank.filter(|_| holds).map_or(Advice::Stop, Advice::Expect)
        };
        let (basis, _) = Input { generators: &forms, ..*self }.run(strategy, &mut guide, context)?;
        Ok(holds.then_some(basis))
    }
}
