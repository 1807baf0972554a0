//! The equiprojectable decomposition of solutions that all have their coordinates in the field.
//!
//! Combinatorial systems have many such solutions in many variables, and a product modulo a tower costs half as much again
//! with each quadratic member. So they are split along the values of each variable, and no tower is ever computed in.
//!
//! 1. The points are listed from the least variable up, as a tree.
//! 2. They are grouped by the sizes of their fibres, from the greatest variable down.
//! 3. The members of each group are interpolated, one variable at a time.

use std::sync::Arc;

use zeroset_impls::{Polynomial, PolynomialRing, TriangularRing, Univariate, grouped};
use zeroset_traits::{Context, DensePoly, Poly, Result, Ring, RingExt, TriangularSet};

use super::Towers;
use crate::algebra::characteristic::ResidueField;

/// The distinct projections of the points to the least variables, up to some variable.
struct Level<E> {
    /// The value of that variable in each.
    values: Vec<E>,
    /// The place of each among the projections without that variable. These increase.
    parents: Vec<usize>,
}

/// Some projections of one level that are equiprojectable.
struct Component<F: Ring> {
    tower: TriangularRing<F>,
    /// Their places in the level. Those with one parent are neighbours.
    places: Vec<usize>,
    /// For each member above degree one, least first: its degree, and the Lagrange polynomials of each of its fibres.
    lagrange: Vec<(usize, Arc<[F::Element]>)>,
}

/// The decomposition for the increasing lex `basis` of finitely many solutions; `None` if one is not in the field.
pub(super) fn decompose<F: ResidueField>(
    ring: &PolynomialRing<F>,
    basis: &[Polynomial<F>],
    context: &Context,
) -> Result<Option<Towers<F>>> {
    let Some(levels) = list(ring, basis, context)? else { return Ok(None) };
    let all = (0..levels.last().map_or(1, |top| top.values.len())).collect();
    Ok(Some(components(ring.base(), &levels, all, context)?.into_iter().map(|component| component.tower).collect()))
}

/// The levels, least variable first.
fn list<F: ResidueField>(
    ring: &PolynomialRing<F>,
    basis: &[Polynomial<F>],
    context: &Context,
) -> Result<Option<Vec<Level<F::Element>>>> {
    let (field, count) = (ring.base(), ring.variables().len());
    let (mut levels, mut point) = (Vec::<Level<F::Element>>::new(), vec![field.zero(); count]);
    for variable in (0..count).rev() {
        let candidates = basis.iter().filter(|f| f.main_variable() == Some(variable));
        let candidates: Vec<_> = candidates.map(|f| f.in_variable(variable).to_dense().into_coefficients()).collect();
        let mut level = Level { values: Vec::new(), parents: Vec::new() };
        let (mut last_fibre, mut roots) = (Vec::new(), Vec::new());
        for parent in 0..levels.last().map_or(1, |below| below.values.len()) {
            context.proceed()?;
            let mut place = parent;
            for (coordinate, below) in point[variable + 1..].iter_mut().zip(levels.iter().rev()) {
                (*coordinate, place) = (below.values[place].clone(), below.parents[place]);
            }
            // By the theorem of Gianni and Kalkbrener, the fibre is that of the first candidate that keeps its degree.
            let keeps_degree = |f: &&Vec<Polynomial<F>>| !field.is_zero(&f[f.len() - 1].evaluate(&point));
            let candidate = candidates.iter().find(keeps_degree).expect("the last candidate is monic");
            let fibre: Vec<_> = candidate.iter().map(|c| c.evaluate(&point)).collect();
            if fibre != last_fibre {
                let Some(found) = all_roots(Univariate::new(field.clone(), fibre.clone()), context) else {
                    return Ok(None);
                };
                (last_fibre, roots) = (fibre, found);
            }
            level.values.extend_from_slice(&roots);
            level.parents.resize(level.values.len(), parent);
        }
        levels.push(level);
    }
    Ok(Some(levels))
}

/// The distinct roots of `f`, if all are in the field.
fn all_roots<F: ResidueField>(f: Univariate<F>, context: &Context) -> Option<Vec<F::Element>> {
    if let [constant, slope] = f.coefficients() {
        return Some(vec![f.ring().neg(&f.ring().div(constant, slope).ok()?)]);
    }
    let distinct: usize = f.square_free_factors().iter().filter_map(|(factor, _)| factor.degree()).sum();
    Some(f.roots(context.seed())).filter(|roots| roots.len() == distinct)
}

/// The equiprojectable decomposition of the projections at the increasing `places` of the last of `levels`.
fn components<F: ResidueField>(
    field: &F,
    levels: &[Level<F::Element>],
    places: Vec<usize>,
    context: &Context,
) -> Result<Vec<Component<F>>> {
    let Some((level, below)) = levels.split_last() else {
        return Ok(vec![Component { tower: TriangularRing::new(field.clone()), places, lagrange: Vec::new() }]);
    };
    let mut found = Vec::new();
    for fibres in by_size(&level.parents, &places) {
        let parents: Vec<_> = fibres.iter().map(|fibre| level.parents[fibre[0]]).collect();
        for lower in components(field, below, parents.clone(), context)? {
            context.proceed()?;
            let fibre = |parent| fibres[parents.partition_point(|other| other < parent)];
            let places = lower.places.iter().flat_map(fibre).copied().collect();
            found.push(lower.extended(level, places)?);
        }
    }
    Ok(found)
}

/// The runs of `places` that have one parent, grouped by their lengths.
fn by_size<'a>(parents: &[usize], places: &'a [usize]) -> Vec<Vec<&'a [usize]>> {
    let fibres = places.chunk_by(|&a, &b| parents[a] == parents[b]);
    grouped(fibres.map(|fibre| (fibre.len(), fibre)).collect()).into_iter().map(|group| group.1).collect()
}

impl<F: ResidueField> Component<F> {
    /// The component of the `places` of the next `level`, of which equally many lie above each of this one's.
    fn extended(mut self, level: &Level<F::Element>, places: Vec<usize>) -> Result<Self> {
        let (field, degree) = (self.tower.base().clone(), places.len() / self.places.len());
        let (mut values, mut lagrange) = (Vec::new(), Vec::new());
        for fibre in places.chunks(degree) {
            let linear =
                |&place: &usize| Univariate::new(field.clone(), vec![field.neg(&level.values[place]), field.one()]);
            let factors: Vec<_> = fibre.iter().map(linear).collect();
            let product = Univariate::product(field.clone(), &factors);
            values.extend_from_slice(&product.coefficients()[..degree]);
            for (factor, &place) in factors.iter().zip(fibre).filter(|_| degree > 1) {
                let others = product.div_rem(factor)?.0;
                let scale = field.invert(&others.evaluate(&level.values[place]))?;
                lagrange.append(&mut others.scaled(&scale).into_coefficients());
            }
        }
        let tail = self.interpolate(&field, values, degree);
        let coefficients = tail.chunks(self.tower.size()).map(<[_]>::to_vec).chain([self.tower.one()]).collect();
        self.lagrange.extend((degree > 1).then(|| (degree, lagrange.into())));
        let tower = TriangularRing::extension(&Univariate::new(self.tower, coefficients))?;
        Ok(Self { tower, places, lagrange: self.lagrange })
    }

    /// The `width` elements of the tower, one after another, that take `values`: so many at each point in turn.
    ///
    /// Interpolation in the greatest variable turns the values on each fibre into coefficients, which are values at the
    /// point below the fibre.
    fn interpolate(&self, field: &F, mut values: Vec<F::Element>, mut width: usize) -> Vec<F::Element> {
        for (degree, lagrange) in self.lagrange.iter().rev() {
            let mut coefficients = vec![field.zero(); values.len()];
            for (point, (values, polynomial)) in values.chunks(width).zip(lagrange.chunks(*degree)).enumerate() {
                let targets = coefficients[point / degree * degree * width..].chunks_mut(*degree);
                targets.zip(values).for_each(|(target, value)| field.add_scaled(target, value, polynomial));
            }
            (values, width) = (coefficients, width * degree);
        }
        values
    }
}
