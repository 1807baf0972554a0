//! Elimination with complete pivoting in a range of columns.

use std::ops::Range;

use zeroset_traits::{Context, Field, Result};

/// How pivots are ranked, and which entries count as zero.
pub(super) struct Pivoting<'a, F: Field> {
    /// `log2` of the size of an entry; -∞ for zero.
    pub size: &'a dyn Fn(&F::Element) -> f64,
    /// An entry is zero unless its size exceeds that of its relation by more than this.
    pub threshold: f64,
}

/// A linear relation between monomials.
pub(super) struct Relation<F: Field> {
    pub entries: Vec<F::Element>,
    /// The size of the terms from which it was formed, before they cancelled.
    pub size: f64,
}

impl<F: Field> Pivoting<'_, F> {
    pub fn largest<'e>(&self, entries: impl IntoIterator<Item = &'e F::Element>) -> f64
    where
        F::Element: 'e,
    {
        entries.into_iter().map(self.size).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Takes from `relations` a reduced row for each pivot in `columns`, and returns those with their pivot columns.
    /// The relations that remain end before `columns`.
    pub fn eliminate(
        &self,
        field: &F,
        relations: &mut Vec<Relation<F>>,
        columns: Range<usize>,
        context: &Context,
    ) -> Result<Vec<(usize, Vec<F::Element>)>> {
        let mut reduced: Vec<(usize, Vec<F::Element>)> = Vec::new();
        while let Some((row, column)) = self.pivot(relations, columns.clone()) {
            context.proceed()?;
            let mut pivot = relations.swap_remove(row).entries;
            let inverse = field.invert(&pivot[column])?;
            field.scale(&mut pivot, &inverse);
            let others = relations
                .iter_mut()
                .map(|relation| &mut relation.entries)
                .chain(reduced.iter_mut().map(|(_, row)| row));
            for other in others {
                let factor = field.neg(&std::mem::replace(&mut other[column], field.zero()));
                if !field.is_zero(&factor) {
                    field.add_scaled(other, &factor, &pivot);
                    other[column] = field.zero();
                }
            }
            reduced.push((column, pivot));
        }
        relations.iter_mut().for_each(|relation| relation.entries.truncate(columns.start));
        Ok(reduced)
    }

    /// The largest entry for its relation; among equals, the one in the first column.
    fn pivot(&self, relations: &[Relation<F>], columns: Range<usize>) -> Option<(usize, usize)> {
        let (mut best, mut place) = (self.threshold, None::<(usize, usize)>);
        for (row, relation) in relations.iter().enumerate() {
            for column in columns.clone() {
                let merit = (self.size)(&relation.entries[column]) - relation.size;
                if merit > best || (merit == best && place.is_some_and(|(_, first)| column < first)) {
                    (best, place) = (merit, Some((row, column)));
                }
            }
        }
        place
    }
}
