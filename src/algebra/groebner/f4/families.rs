//! Gathers new rows whose supports nearly agree into families with dense coefficients.

use zeroset_impls::{Matrix, parallel};
use zeroset_traits::{Field, SparseVector};

use super::bits;

/// Rows with shorter tails stay alone, for a dense block would save less than it costs to look for one.
const SHORT: usize = 6;

/// How many of the latest families a row tries to join. Rows come in order, so older families rarely fit.
const CANDIDATES: usize = 8;

/// The rows whose columns are held as bits at a time, which bounds their memory.
const ROWS_AT_ONCE: usize = 256;

/// The terms of new elements that are worth sharing between threads.
pub(super) const PARALLEL_TERMS: usize = 1 << 15;

/// Some rows of an echelon form, and the columns in which their tails may be nonzero.
#[derive(Debug)]
pub(super) struct Family {
    /// The place and the first column of each member, both increasing.
    pub(super) members: Vec<(usize, u32)>,
    /// Increasing.
    pub(super) support: Vec<u32>,
    /// For each of several members, the places in the support where it has a term, as bits.
    pub(super) patterns: Vec<u64>,
}

/// A family that may still grow.
struct GrowingFamily {
    members: Vec<(usize, u32)>,
    columns: Vec<u64>,
    terms: usize,
    /// A bound on the entries, zeros included, that reducing by all members multiplies.
    area: usize,
}

impl GrowingFamily {
    /// Takes the row in if that leaves it two thirds full, and the family four fifths. More zeros cost more than they save.
    fn admit(&mut self, place: usize, lead: u32, tail: &[u64], terms: usize) -> bool {
        let first_word = lead as usize / 64;
        // The places from the lead on where only the family has terms, and those where only the row has.
        let (mut zeros, mut added) = (0, 0);
        let mut from_lead = u64::MAX << (lead % 64);
        for (known, new) in self.columns[first_word..].iter().zip(&tail[first_word..]) {
            let known = known & std::mem::replace(&mut from_lead, u64::MAX);
            if known != *new {
                zeros += (known & !new).count_ones() as usize;
                added += (new & !known).count_ones() as usize;
                if 2 * zeros > terms {
                    return false;
                }
            }
        }
        let length = terms + zeros;
        let area = self.area + added * self.members.len() + length;
        if 5 * (self.terms + terms) < 4 * area {
            return false;
        }
        self.columns.iter_mut().zip(tail).for_each(|(known, new)| *known |= new);
        self.members.push((place, lead));
        (self.terms, self.area) = (self.terms + terms, area);
        true
    }

    fn close<E: Sync>(self, rows: &[SparseVector<E>]) -> Family {
        let support: Vec<_> = bits::members(self.columns.iter().copied()).collect();
        let mut before = vec![0];
        self.columns.iter().for_each(|word| before.push(before[before.len() - 1] + word.count_ones()));
        let place = |term: &(u32, E)| {
            let word = term.0 as usize / 64;
            before[word] + (self.columns[word] & ((1 << (term.0 % 64)) - 1)).count_ones()
        };
        let pattern = |&(row, lead): &(usize, u32)| {
            // As a rule a row has every term below its leading one.
            let start = support.partition_point(|&column| column < lead);
            match &rows[row][1..] {
                tail if tail.len() == support.len() - start => bits::from_range(start..support.len()),
                tail => bits::from_members(tail.iter().map(place), support.len()),
            }
        };
        let several = if self.members.len() == 1 { &[] } else { &self.members[..] };
        let patterns = parallel::map_if(self.terms >= PARALLEL_TERMS, several, pattern).concat();
        Family { members: self.members, support, patterns }
    }
}

impl Family {
    /// The families of a reduced echelon form with `width` columns. If it `is_large`, threads share the work.
    pub(super) fn gather<E: Sync>(rows: &[SparseVector<E>], width: usize, is_large: bool) -> Vec<Self> {
        let tail = |row: &[(u32, E)]| row[1..].iter().map(|term| term.0).collect::<Vec<_>>();
        let (mut families, mut full, mut open) = (Vec::new(), Vec::new(), Vec::<GrowingFamily>::new());
        for (first, rows) in (0..).step_by(ROWS_AT_ONCE).zip(rows.chunks(ROWS_AT_ONCE)) {
            let as_bits = |row: &SparseVector<E>| {
                (row.len() > SHORT).then(|| bits::from_members(row[1..].iter().map(|term| term.0), width))
            };
            for ((place, row), columns) in (first..).zip(rows).zip(parallel::map_if(is_large, rows, as_bits)) {
                let (lead, terms) = (row[0].0, row.len() - 1);
                let Some(columns) = columns else {
                    families.push(Self { members: vec![(place, lead)], support: tail(row), patterns: Vec::new() });
                    continue;
                };
                match open.iter_mut().rposition(|family| family.admit(place, lead, &columns, terms)) {
                    Some(latest) => open[latest..].rotate_left(1),
                    None => open.push(GrowingFamily { members: vec![(place, lead)], columns, terms, area: terms }),
                }
                if open.len() > CANDIDATES {
                    full.push(open.remove(0));
                }
            }
        }
        families.extend(parallel::map_if(is_large, full.into_iter().chain(open), |family| family.close(rows)));
        families
    }

    /// The tails of the members as a dense block; `None` if `rows` do not have this family's shape.
    pub(super) fn block<F: Field>(&self, field: &F, rows: &[SparseVector<F::Element>]) -> Option<Matrix<F>> {
        let mut block = Matrix::zero(field.clone(), self.members.len(), self.support.len());
        for (index, &(place, lead)) in self.members.iter().enumerate() {
            let (_, tail) = rows.get(place)?.split_first().filter(|(first, _)| first.0 == lead)?;
            let pattern = self.patterns.chunks(self.support.len().div_ceil(64).max(1)).nth(index);
            let (entries, mut place) = (block.row_mut(index), 0);
            // As a rule a row has every term below its leading one.
            let start = self.support.partition_point(|&column| column < lead);
            let known =
                pattern.map_or(entries.len() - start, |bits| bits.iter().map(|word| word.count_ones() as usize).sum());
            let columns = tail.iter().zip(&self.support[start..]);
            if [known, tail.len()] == [entries.len() - start; 2]
                && columns.fold(true, |same, (term, &column)| same & (term.0 == column))
            {
                entries[start..].iter_mut().zip(tail).for_each(|(entry, term)| *entry = term.1.clone());
                continue;
            }
            for (column, value) in tail {
                place += self.support[place..].iter().position(|known| known == column)?;
                pattern.is_none_or(|pattern| pattern[place / 64] >> (place % 64) & 1 == 1).then_some(())?;
                entries[place] = value.clone();
                place += 1;
            }
        }
        Some(block)
    }
}
