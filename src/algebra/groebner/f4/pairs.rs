//! The critical pairs that remain to be reduced.
//!
//! A pair is left out if its leading monomials are coprime, or if a third element divides their lcm and forms pairs of
//! smaller lcm with both (the chain criterion).
//!
//! Reference: Gebauer and Möller, *On an installation of Buchberger's algorithm*, 1988.

use std::collections::BTreeSet;

use zeroset_impls::{Monomial, MonomialOrder};
use zeroset_traits::Error;

use super::packing::{Overflow, Packing};
use super::skeleton::Skeleton;
use super::widening;

/// Multiples of elements by monomials, each given by its element and its leading monomial.
pub(super) type Multiples = Vec<(u32, Vec<u64>)>;

#[derive(Clone, Copy)]
struct Pair {
    /// The older one first.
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

    /// Takes in the pairs of `element`, before it joins the minimal basis.
    pub(super) fn update(&mut self, skeleton: &Skeleton, element: u32) {
        let (packing, words) = (&skeleton.packing, skeleton.packing.words());
        for known in (self.leads.len() / words) as u32..=element {
            self.leads.extend(packing.exponents_only(skeleton.lead(known)));
        }

        // One pair for each minimal lcm. Coprime pairs are never kept, but they too make multiples of their lcm useless.
        let lead = |element: u32| &self.leads[element as usize * words..][..words];
        let (mut minimal, mut lcms, mut coprime) = (Vec::new(), Vec::new(), Vec::new());
        // Most minimal lcms are the new monomial times one variable. An element that has more of such a variable than
        // the `ceiling` needs no further look.
        let (mut lcm, mut ceiling) = (Vec::with_capacity(words), packing.greatest());
        for &other in skeleton.active().iter().rev() {
            if !packing.divides(lead(other), &ceiling) {
                continue;
            }
            lcm.clear();
            lcm.extend(packing.maximum(lead(element), lead(other)));
            packing.lower_below(&mut ceiling, lead(element), &lcm);
            if packing.are_coprime(lead(element), lead(other)) {
                coprime.push(other);
                continue;
            }
            if lcms.chunks_exact(words).any(|kept| packing.divides(kept, &lcm)) {
                continue;
            }
            for place in (0..minimal.len()).rev() {
                if packing.divides(&lcm, &lcms[place * words..][..words]) {
                    minimal.swap_remove(place);
                    swap_remove_words(&mut lcms, place, words);
                }
            }
            minimal.push(other);
            lcms.extend_from_slice(&lcm);
        }
        let is_useful = |lcm: &[u64]| !coprime.iter().any(|&other| packing.divides(lead(other), lcm));
        for (&other, lcm) in minimal.iter().zip(lcms.chunks_exact(words)).filter(|(_, lcm)| is_useful(lcm)) {
            self.pairs.push(Pair { elements: [other, element], degree: packing.degree(lcm) });
            self.lcms.extend_from_slice(lcm);
        }
    }

    /// Drops each pair of this `degree` whose lcm both of its elements reach, with smaller lcms, through a later one.
    fn drop_chained(&mut self, skeleton: &Skeleton, degree: u64) -> Result<(), Overflow> {
        let (packing, words, mut whole) = (&skeleton.packing, skeleton.packing.words(), Vec::new());
        for place in (0..self.pairs.len()).rev() {
            let (pair, lcm) = (self.pairs[place], &self.lcms[place * words..][..words]);
            if pair.degree != degree {
                continue;
            }
            lcm.clone_into(&mut whole);
            packing.add_degrees(&mut whole)?;
            let lead = |element: u32| &self.leads[element as usize * words..][..words];
            let smaller = |own, third| packing.maximum(lead(own), lead(third)).ne(lcm.iter().copied());
            let links = |third| third > pair.elements[1] && pair.elements.into_iter().all(|own| smaller(own, third));
            if skeleton.divisor(&whole, links).is_some() {
                self.remove(place, words);
            }
        }
        Ok(())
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
        let mut rows: Multiples = due.map(|(element, _)| (element, skeleton.lead(element).to_vec())).collect();
        for place in (0..self.pairs.len()).rev() {
            if self.pairs[place].degree == lowest {
                let mut lcm = self.lcms[place * words..][..words].to_vec();
                packing.add_degrees(&mut lcm)?;
                let reducer = skeleton.reducer(&lcm);
                let halves = self.pairs[place].elements.into_iter().filter(|&element| Some(element) != reducer);
                rows.extend(halves.map(|element| (element, lcm.clone())));
                self.remove(place, words);
            }
        }
        rows.sort_unstable_by(|a, b| packing.compare(&a.1, &b.1).then(b.0.cmp(&a.0)));
        rows.dedup();
        Ok(rows)
    }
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
        for lead in leads {
            let mut packed = Vec::new();
            skeleton.packing.pack(lead, &mut packed)?;
            let element = skeleton.add_element(&packed, 0, 0);
            pairs.update(&skeleton, element);
            skeleton.activate(element);
        }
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
