//! Gathers new rows whose supports nearly agree into families with dense coefficients.

use zeroset_impls::Matrix;
use zeroset_traits::{Field, SparseVector};

use super::bits;

/// Rows with shorter tails stay alone, for a dense block would save less than it costs to look for one.
const SHORT: usize = 6;

/// How many of the latest families a row tries to join. Rows come in order, so older families rarely fit.
const CANDIDATES: usize = 8;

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
    /// Takes the row in if that leaves the row, and the family, at least half full.
    fn admit(&mut self, place: usize, lead: u32, tail: &[u64], terms: usize, first_word: usize) -> bool {
        let words = || self.columns[first_word..].iter().zip(&tail[first_word..]);
        let added: usize = words().map(|(known, new)| (new & !known).count_ones() as usize).sum();
        let before_lead = (self.columns[first_word] & ((1 << (lead % 64)) - 1)).count_ones();
        let length =
            words().map(|(known, new)| (new | known).count_ones() as usize).sum::<usize>() - before_lead as usize;
        let area = self.area + added * self.members.len() + length;
        if 2 * terms < length || 2 * (self.terms + terms) < area {
            return false;
        }
        self.columns.iter_mut().zip(tail).for_each(|(known, new)| *known |= new);
        self.members.push((place, lead));
        (self.terms, self.area) = (self.terms + terms, area);
        true
    }

    fn close<E>(self, rows: &[SparseVector<E>]) -> Family {
        let support: Vec<_> = bits::members(self.columns.iter().copied()).collect();
        let mut before = vec![0];
        self.columns.iter().for_each(|word| before.push(before[before.len() - 1] + word.count_ones()));
        let place = |term: &(u32, E)| {
            let word = term.0 as usize / 64;
            before[word] + (self.columns[word] & ((1 << (term.0 % 64)) - 1)).count_ones()
        };
        let pattern = |&(row, _): &(usize, u32)| bits::from_members(rows[row][1..].iter().map(place), support.len());
        let patterns =
            if self.members.len() == 1 { Vec::new() } else { self.members.iter().flat_map(pattern).collect() };
        Family { members: self.members, support, patterns }
    }
}

impl Family {
    /// The families of a reduced echelon form with `width` columns.
    pub(super) fn gather<E>(rows: &[SparseVector<E>], width: usize) -> Vec<Self> {
        let (mut families, mut open) = (Vec::new(), Vec::<GrowingFamily>::new());
        for (place, row) in rows.iter().enumerate() {
            let (lead, tail) = (row[0].0, row[1..].iter().map(|term| term.0));
            let terms = tail.len();
            if terms < SHORT {
                families.push(Self { members: vec![(place, lead)], support: tail.collect(), patterns: Vec::new() });
                continue;
            }
            let columns = bits::from_members(tail, width);
            let joined =
                open.iter_mut().rposition(|family| family.admit(place, lead, &columns, terms, lead as usize / 64));
            match joined {
                Some(latest) => open[latest..].rotate_left(1),
                None => open.push(GrowingFamily { members: vec![(place, lead)], columns, terms, area: terms }),
            }
            if open.len() > CANDIDATES {
                families.push(open.remove(0).close(rows));
            }
        }
        families.extend(open.into_iter().map(|family| family.close(rows)));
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
