//! The construction of a border basis, degree by degree.
//!
//! The products of the monomials of the last degree with the variables are candidates. The relations among them are
//! the generators of that degree and the commutators `x_i · (x_j · b) - x_j · (x_i · b)`. Pivots are rewritten, and
//! the other candidates join the basis. A relation of lower degree becomes a generator, and the work resumes there.
//! When no candidate is left, the multiplications commute, which is Mourrain's criterion for a normal form.

use std::collections::HashMap;

use zeroset_impls::{Monomial, MonomialOrder, Sorting, SparseMatrix};
use zeroset_traits::{Context, Error, Field, Result};

use super::elimination::{Pivoting, Relation};

/// The most monomials that the basis may hold at any time.
const MAX_MONOMIALS: usize = 5000;

pub(super) type Terms<F> = Vec<(Monomial, <F as zeroset_traits::Ring>::Element)>;

/// The normal form of a variable times a monomial of the basis.
#[derive(Clone)]
enum Product<E> {
    Monomial(usize),
    Combination(Vec<E>),
}

pub(super) struct Builder<'a, F: Field> {
    field: &'a F,
    unknowns: usize,
    pivoting: Pivoting<'a, F>,
    /// The generators, by their degree.
    generators: Vec<Vec<Terms<F>>>,
    monomials: Vec<Monomial>,
    places: HashMap<Monomial, usize>,
    /// The monomials of degree `k` are those from `starts[k]` to `starts[k + 1]`.
    starts: Vec<usize>,
    /// For each monomial below the last degree, its product with each variable.
    products: Vec<Vec<Product<F::Element>>>,
}

impl<'a, F: Field> Builder<'a, F> {
    pub fn new(field: &'a F, unknowns: usize, pivoting: Pivoting<'a, F>) -> Self {
        let (generators, monomials, places, products) = Default::default();
        Self { field, unknowns, pivoting, generators, monomials, places, starts: vec![0], products }
    }

    /// The monomials of the basis, and for each variable the matrix whose rows are its products with them.
    pub fn run(mut self, generators: &[Terms<F>], context: &Context) -> Result<(Vec<Monomial>, Vec<SparseMatrix<F>>)> {
        let degree = |terms: &Terms<F>| terms.iter().map(|(monomial, _)| monomial.degree() as usize).max().unwrap_or(0);
        let mut degrees: Vec<_> = generators.iter().map(degree).collect();
        degrees.order_by(|a, b| b.cmp(a));
        if degrees.first().is_some_and(|&highest| highest > MAX_MONOMIALS) {
            return Err(Error::limit(format!("a border basis takes degrees up to {MAX_MONOMIALS}")));
        }
        let bezout = degrees.iter().take(self.unknowns).fold(1usize, |product, &d| product.saturating_mul(d.max(1)));
        generators.iter().for_each(|terms| self.add_generator(degree(terms), terms.clone()));
        loop {
            let next = self.starts.len() - 1;
            context.report("border degree", next as u64, None)?;
            if next >= self.generators.len().max(2) && self.starts[next - 2] == self.monomials.len() {
                return Ok((
                    self.monomials.clone(),
                    (0..self.unknowns).map(|variable| self.matrix(variable)).collect(),
                ));
            }
            if next / 4 > bezout {
                return Err(Error::undecided(
                    "the border basis does not close: there may be infinitely many solutions",
                ));
            }
            self.advance(next, context)?;
        }
    }

    fn add_generator(&mut self, degree: usize, terms: Terms<F>) {
        self.generators.resize(self.generators.len().max(degree + 1), Vec::new());
        self.generators[degree].push(terms);
    }

    /// Settles `degree`, or goes back to a lower one in which a new relation has appeared.
    fn advance(&mut self, degree: usize, context: &Context) -> Result<()> {
        let first = self.monomials.len();
        self.add_candidates(degree)?;
        let mut relations = self.relations(degree, context)?;
        let rules = self.pivoting.eliminate(self.field, &mut relations, first..self.monomials.len(), context)?;
        let mut resume = degree;
        for lower in (0..degree).rev() {
            for (_, row) in self.pivoting.eliminate(
                self.field,
                &mut relations,
                self.starts[lower]..self.starts[lower + 1],
                context,
            )? {
                let terms = self.monomials.iter().cloned().zip(row).filter(|(_, c)| !self.field.is_zero(c));
                self.add_generator(lower, terms.collect());
                resume = lower;
            }
        }
        if resume == degree {
            self.rewrite(degree, rules);
        } else {
            self.starts.truncate(resume + 1);
            self.products.truncate(self.starts[resume.saturating_sub(1)]);
            self.monomials.truncate(self.starts[resume]);
        }
        self.places = self.monomials.iter().cloned().zip(0..).collect();
        Ok(())
    }

    fn add_candidates(&mut self, degree: usize) -> Result<()> {
        let last = &self.monomials[self.products.len()..];
        let multiples = |b: &Monomial| (0..self.unknowns).map(|variable| b * &Monomial::power(variable, 1)).collect();
        let multiples: Vec<Vec<_>> = last.iter().map(multiples).collect();
        let mut candidates = if degree == 0 { vec![Monomial::one()] } else { multiples.concat() };
        candidates.order_by(|a, b| MonomialOrder::Grevlex.compare(b, a));
        candidates.dedup();
        if self.monomials.len() + candidates.len() > MAX_MONOMIALS {
            return Err(Error::limit(format!("the border basis outgrows {MAX_MONOMIALS} monomials")));
        }
        self.places.extend(candidates.iter().cloned().zip(self.monomials.len()..));
        self.monomials.extend(candidates);
        self.products
            .extend(multiples.iter().map(|row| row.iter().map(|m| Product::Monomial(self.places[m])).collect()));
        Ok(())
    }

    fn relations(&self, degree: usize, context: &Context) -> Result<Vec<Relation<F>>> {
        let (field, mut relations, mut known) = (self.field, Vec::new(), HashMap::new());
        for terms in self.generators.get(degree).into_iter().flatten() {
            let mut entries = vec![field.zero(); self.monomials.len()];
            let mut size = f64::NEG_INFINITY;
            for (monomial, coefficient) in terms {
                let form = self.normal_form(monomial, &mut known);
                self.accumulate(&mut entries, coefficient, &form);
                let scale =
                    if let Product::Combination(form) = &form { self.pivoting.largest(form).max(0.0) } else { 0.0 };
                size = size.max((self.pivoting.size)(coefficient) + scale);
            }
            relations.push(Relation { entries, size });
        }
        let two_below = degree.checked_sub(2).map_or(0..0, |lower| self.starts[lower]..self.starts[lower + 1]);
        for products in &self.products[two_below] {
            context.proceed()?;
            for (i, j) in (0..self.unknowns).flat_map(|j| (0..j).map(move |i| (i, j))) {
                if let (Product::Monomial(_), Product::Monomial(_)) = (&products[i], &products[j]) {
                    continue;
                }
                let (mut entries, other) = (self.multiply(i, &products[j]), self.multiply(j, &products[i]));
                let size = self.pivoting.largest(entries.iter().chain(&other));
                field.add_scaled(&mut entries, &field.integer(-1), &other);
                relations.push(Relation { entries, size });
            }
        }
        Ok(relations)
    }

    fn normal_form(
        &self,
        monomial: &Monomial,
        known: &mut HashMap<Monomial, Product<F::Element>>,
    ) -> Product<F::Element> {
        let lookup =
            |m: &Monomial| self.places.get(m).map(|&place| Product::Monomial(place)).or_else(|| known.get(m).cloned());
        // Divide by variables down to a monomial whose form is at hand, and multiply back up.
        let (mut path, mut rest) = (Vec::new(), monomial.clone());
        let mut form = loop {
            if let Some(form) = lookup(&rest) {
                break form;
            }
            let divisors = rest.powers().filter_map(|(v, _)| Some((v, rest.divide(&Monomial::power(v, 1))?)));
            let Some((variable, divisor)) = divisors.max_by_key(|(_, divisor)| self.places.contains_key(divisor))
            else {
                break Product::Combination(Vec::new());
            };
            path.push((variable, std::mem::replace(&mut rest, divisor)));
        };
        for (variable, multiple) in path.into_iter().rev() {
            form = Product::Combination(self.multiply(variable, &form));
            known.insert(multiple, form.clone());
        }
        form
    }

    fn multiply(&self, variable: usize, form: &Product<F::Element>) -> Vec<F::Element> {
        let mut sum = vec![self.field.zero(); self.monomials.len()];
        match form {
            Product::Monomial(place) => self.accumulate(&mut sum, &self.field.one(), &self.products[*place][variable]),
            Product::Combination(shares) => {
                for (share, products) in
                    shares.iter().zip(&self.products).filter(|(share, _)| !self.field.is_zero(share))
                {
                    self.accumulate(&mut sum, share, &products[variable]);
                }
            }
        }
        sum
    }

    fn accumulate(&self, sum: &mut [F::Element], factor: &F::Element, form: &Product<F::Element>) {
        match form {
            Product::Monomial(place) => self.field.add_assign(&mut sum[*place], factor),
            Product::Combination(shares) => self.field.add_scaled(sum, factor, shares),
        }
    }

    /// Removes the pivots of `rules` from the candidates.
    fn rewrite(&mut self, degree: usize, rules: Vec<(usize, Vec<F::Element>)>) {
        let mut images = vec![Product::Monomial(0); self.monomials.len()];
        let kept: Vec<_> = (0..images.len()).filter(|place| rules.iter().all(|(pivot, _)| pivot != place)).collect();
        kept.iter().enumerate().for_each(|(new, &old)| images[old] = Product::Monomial(new));
        for (pivot, row) in rules {
            images[pivot] = Product::Combination(kept.iter().map(|&place| self.field.neg(&row[place])).collect());
        }
        for product in self.products[self.starts[degree.saturating_sub(1)]..].iter_mut().flatten() {
            if let Product::Monomial(candidate) = *product {
                *product = images[candidate].clone();
            }
        }
        self.monomials = kept.iter().map(|&place| self.monomials[place].clone()).collect();
        self.starts.push(self.monomials.len());
    }

    fn matrix(&self, variable: usize) -> SparseMatrix<F> {
        let row = |products: &Vec<Product<F::Element>>| match &products[variable] {
            Product::Monomial(place) => vec![(*place, self.field.one())],
            Product::Combination(shares) => shares.iter().cloned().enumerate().collect(),
        };
        SparseMatrix::new(self.field.clone(), self.monomials.len(), self.products.iter().map(row).collect())
    }
}
