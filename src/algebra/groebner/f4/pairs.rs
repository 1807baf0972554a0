//! The critical pairs that remain to be reduced.
//!
//! A pair is left out if its leading monomials are coprime, or if a third element divides their lcm and forms pairs of
//! smaller lcm with both (the chain criterion).
//!
//! Reference: Gebauer and Möller, *On an installation of Buchberger's algorithm*, 1988.

use std::collections::BTreeSet;

use smallvec::SmallVec;
use zeroset_impls::{Monomial, MonomialOrder, parallel};
use zeroset_traits::{Context, Error};

use super::packing::{Overflow, Packing};
use super::skeleton::Skeleton;
use super::widening;

/// From so many candidates on, the pairs of new elements are found on all threads.
const PARALLEL_PAIRS: usize = 1 << 14;

/// The pairs that one task tests or selects.
const TASK_PAIRS: usize = 512;

/// Multiples of elements by monomials, each given by its element and its leading monomial.
pub(super) type Multiples = Vec<(u32, Packed)>;

/// For each new element, the places of those that it forms a pair with, in the minimal basis followed by the new elements.
pub(super) type Partners = Vec<Vec<usize>>;

pub(super) type Packed = SmallVec<[u64; 2]>;

#[derive(Clone, Copy)]
struct Pair {
    elements: [u32; 2],
    degree: u64,
}

/// The work that is left. Monomials here have only their exponents.
#[derive(Default)]
pub(super) struct Pairs {
    pairs: Vec<Pair>,
    lcms: Vec<u64>,
    /// The leading monomial of each element so far.
    leads: Vec<u64>,
    /// Input polynomials that wait for their degree.
    generators: Vec<(u32, u64)>,
}

impl Pairs {
    pub(super) fn len(&self) -> usize {
        self.pairs.len() + self.generators.len()
    }

    pub(super) fn add_generator(&mut self, element: u32, degree: u64) {
        self.generators.push((element, degree));
    }

    /// The pairs of new elements with these `leads`, with each other and with the minimal basis. No leading monomial may
    /// come after one of its divisors. The elements need not exist yet.
    pub(super) fn partners(skeleton: &Skeleton, leads: &[Packed], context: &Context) -> Result<Partners, Error> {
        let (packing, old) = (&skeleton.packing, skeleton.active().iter().map(|&element| skeleton.lead(element)));
        let (places, mut all) = (old.len()..old.len() + leads.len(), Vec::new());
        old.chain(leads.iter().map(|lead| &lead[..])).for_each(|lead| all.extend(packing.exponents_only(lead)));
        let find = |place: usize| context.proceed().map(|()| partners(packing, &all[..(place + 1) * packing.words()]));
        parallel::map_if(leads.len() * places.end >= PARALLEL_PAIRS, places, find).into_iter().collect()
    }

    /// Takes in the [`partners`](Self::partners) of the new `elements`, before those join the minimal basis.
    pub(super) fn update(&mut self, skeleton: &Skeleton, elements: &[u32], partners: Partners) {
        let (packing, words) = (&skeleton.packing, skeleton.packing.words());
        for known in (self.leads.len() / words) as u32..elements.iter().max().map_or(0, |last| last + 1) {
            self.leads.extend(packing.exponents_only(skeleton.lead(known)));
        }
        let all = [skeleton.active(), elements].concat();
        let lead = |element: u32| &self.leads[element as usize * words..][..words];
        for (&own, partners) in elements.iter().zip(partners) {
            for other in partners.into_iter().map(|place| all[place]) {
                let start = self.lcms.len();
                self.lcms.extend(packing.maximum(lead(own), lead(other)));
                self.pairs.push(Pair { elements: [other, own], degree: packing.pair_degree(&self.lcms[start..]) });
            }
        }
    }

    /// Drops each pair of this `degree` whose lcm both of its elements reach, with smaller lcms, through a third.
    fn drop_chained(&mut self, skeleton: &Skeleton, degree: u64) -> Result<(), Overflow> {
        let (packing, words) = (&skeleton.packing, skeleton.packing.words());
        let chained = self.map_pairs(packing, degree, |pair, lcm, whole| {
            let lead = |element: u32| &self.leads[element as usize * words..][..words];
            let smaller = |own, third| packing.maximum(lead(own), lead(third)).ne(lcm.iter().copied());
            skeleton.divisor(whole, |third| pair.elements.into_iter().all(|own| smaller(own, third))).is_some()
        })?;
        chained.into_iter().rev().filter(|pair| pair.1).for_each(|(place, _)| self.remove(place, words));
        Ok(())
    }

    /// The place of each pair of this `degree`, and what `work` makes of the pair and its lcm, without and with degrees.
    fn map_pairs<T: Send>(
        &self,
        packing: &Packing,
        degree: u64,
        work: impl Fn(Pair, &[u64], &[u64]) -> T + Sync,
    ) -> Result<Vec<(usize, T)>, Overflow> {
        let places: Vec<_> = (0..self.pairs.len()).filter(|&place| self.pairs[place].degree == degree).collect();
        let tasks = parallel::map_if(places.len() > TASK_PAIRS, places.chunks(TASK_PAIRS), |places| {
            let (mut whole, mut values) = (Vec::new(), Vec::with_capacity(places.len()));
            for &place in places {
                let lcm = &self.lcms[place * packing.words()..][..packing.words()];
                lcm.clone_into(&mut whole);
                packing.add_degrees(&mut whole)?;
                values.push((place, work(self.pairs[place], lcm, &whole)));
            }
            Ok(values)
        });
        tasks
            .into_iter()
            .try_fold(Vec::new(), |mut all, values| values.map(|mut values| all.append(&mut values)).map(|()| all))
    }

    fn remove(&mut self, place: usize, words: usize) {
        self.pairs.swap_remove(place);
        swap_remove_words(&mut self.lcms, place, words);
    }

    /// The lowest degree of the work that is left, if there is any. Only now are its pairs tested for chains.
    pub(super) fn lowest_degree(&mut self, skeleton: &Skeleton) -> Result<Option<u64>, Overflow> {
        let mut tested = None;
        loop {
            let degrees = self.pairs.iter().map(|pair| pair.degree);
            let lowest = degrees.chain(self.generators.iter().map(|waiting| waiting.1)).min();
            let Some(degree) = lowest.filter(|_| lowest != tested) else { return Ok(lowest) };
            self.drop_chained(skeleton, degree)?;
            tested = lowest;
        }
    }

    /// Takes out the work of the `lowest` degree, as rows to reduce, by increasing leading monomial.
    ///
    /// Both halves of a pair are rows, save one that is itself the reducer of the lcm. So the reducer of a monomial
    /// does not depend on the rows, and a trace can drop rows without changing the remainders of the others.
    pub(super) fn select(&mut self, skeleton: &Skeleton, lowest: u64) -> Result<Multiples, Overflow> {
        let (packing, words) = (&skeleton.packing, skeleton.packing.words());
        let due = self.generators.extract_if(.., |waiting| waiting.1 == lowest);
        let mut rows: Multiples = due.map(|(element, _)| (element, skeleton.lead(element).into())).collect();
        let due = self.map_pairs(packing, lowest, |_, _, lcm| (skeleton.reducer(lcm), Packed::from(lcm)))?;
        for (place, (reducer, lcm)) in due.into_iter().rev() {
            let halves = self.pairs[place].elements.into_iter().filter(|&element| Some(element) != reducer);
            rows.extend(halves.map(|element| (element, lcm.clone())));
            self.remove(place, words);
        }
        rows.sort_unstable_by(|a, b| packing.compare(&a.1, &b.1).then(b.0.cmp(&a.0)));
        rows.dedup();
        Ok(rows)
    }
}

/// Adds the halves that [`Pairs::select`] has left out, for a matrix in which their lcms may have other reducers.
pub(super) fn add_reducers(skeleton: &Skeleton, rows: &mut Multiples) {
    for same in std::mem::take(rows).chunk_by(|a, b| a.1 == b.1) {
        rows.extend_from_slice(same);
        rows.extend(skeleton.reducer(&same[0].1).map(|element| (element, same[0].1.clone())));
    }
}

/// Puts first the `rows` that are cheapest to reduce in grevlex. That pays where a bound on the rank spares the others,
/// and the matrix is dense. Sparse rows fill in less by increasing leading monomial.
///
/// A row and the reducer of its leading monomial are multiples of two elements. If both multipliers have only late
/// variables, so have those of most other reducers that the row meets, and these are a small part of all.
pub(super) fn put_cheap_rows_first(skeleton: &Skeleton, rows: &mut Multiples) {
    let mut by_variable = vec![Vec::new(); skeleton.variables() + 1];
    for (element, lcm) in rows.drain(..) {
        let leads = [element, skeleton.reducer(&lcm).unwrap_or(element)].map(|own| skeleton.lead(own));
        by_variable[skeleton.packing.first_excess(&lcm, leads)].push((element, lcm));
    }
    rows.extend(by_variable.into_iter().rev().flatten());
}

/// The places in `leads` of the monomials that form the pairs of the last: one for each minimal lcm, and of several the
/// latest. Coprime pairs are never kept, but they too make multiples of their lcm useless.
fn partners(packing: &Packing, leads: &[u64]) -> Vec<usize> {
    match packing.words() {
        1 => partners_in(packing, leads, [0; 1]),
        2 => partners_in(packing, leads, [0; 2]),
        words => partners_in(packing, leads, vec![0; words]),
    }
}

/// With an array as `lcm`, the loops over words unroll.
#[inline(always)]
fn partners_in(packing: &Packing, leads: &[u64], mut lcm: impl AsMut<[u64]>) -> Vec<usize> {
    let lcm = lcm.as_mut();
    let (words, (others, own)) = (lcm.len(), leads.split_at(leads.len() - lcm.len()));
    // For each minimal lcm so far: its place, its words, and a summary of the variables in which it exceeds `own`.
    let (mut minimal, mut lcms, mut excesses) = (Vec::new(), Vec::new(), Vec::<u64>::new());
    // Most minimal lcms are `own` times a power of one variable. Whatever has as much of that is above the ceiling.
    let mut ceiling = packing.greatest();
    for (place, other) in others.chunks_exact(words).enumerate().rev() {
        if !packing.divides(other, &ceiling[..words]) {
            continue;
        }
        lcm.iter_mut().zip(packing.maximum(own, other)).for_each(|(word, value)| *word = value);
        let excess = packing.excess(lcm, own);
        let divides = |k: usize| excesses[k] & !excess == 0 && packing.divides(&lcms[k * words..][..words], lcm);
        if (0..excesses.len()).any(divides) {
            continue;
        }
        for k in (0..excesses.len()).rev() {
            if excess & !excesses[k] == 0 && packing.divides(lcm, &lcms[k * words..][..words]) {
                minimal.swap_remove(k);
                excesses.swap_remove(k);
                swap_remove_words(&mut lcms, k, words);
            }
        }
        packing.lower_below(&mut ceiling, own, lcm);
        minimal.push(place);
        excesses.push(excess);
        lcms.extend_from_slice(lcm);
    }
    minimal.retain(|&place| !packing.are_coprime(own, &others[place * words..][..words]));
    minimal
}

/// The pairs, as places in `leads`, that decide whether polynomials with these leading monomials are a Gröbner basis.
/// None of the monomials divides another.
pub(in crate::algebra::groebner) fn critical_pairs(
    variables: usize,
    leads: &[Monomial],
) -> Result<Vec<[u32; 2]>, Error> {
    widening(0, |bits| {
        let mut skeleton = Skeleton::new(Packing::new(&MonomialOrder::Grevlex, variables, variables, bits));
        skeleton.add_family(Vec::new(), Vec::new());
        let mut pairs = Pairs::default();
        let mut elements = Vec::new();
        for lead in leads {
            let mut packed = Vec::new();
            skeleton.packing.pack(lead, &mut packed)?;
            elements.push(skeleton.add_element(&packed, 0, 0));
        }
        let leads: Vec<_> = elements.iter().map(|&element| skeleton.lead(element).into()).collect();
        pairs.update(&skeleton, &elements, Pairs::partners(&skeleton, &leads, &Context::default())?);
        elements.into_iter().for_each(|element| skeleton.activate(element));
        let degrees: BTreeSet<_> = pairs.pairs.iter().map(|pair| pair.degree).collect();
        degrees.into_iter().try_for_each(|degree| pairs.drop_chained(&skeleton, degree))?;
        Ok(pairs.pairs.iter().map(|pair| pair.elements).collect())
    })
}

fn swap_remove_words(monomials: &mut Vec<u64>, place: usize, words: usize) {
    let last = monomials.len() - words;
    monomials.copy_within(last.., place * words);
    monomials.truncate(last);
}
