//! Gathers new rows whose supports nearly agree into families with dense coefficients.

use zeroset_impls::Matrix;
use zeroset_traits::{Field, SparseVector};

/// Rows with shorter tails stay alone.
const SHORT: usize = 6;

/// How many of the latest families a row tries to join.
const CANDIDATES: usize = 8;

/// Some rows of an echelon form, and the columns in which their tails may be nonzero.
#[derive(Debug)]
pub(super) struct Family {
    /// The place and the first column of each member, both increasing.
    pub(super) members: Vec<(usize, u32)>,
    /// Increasing.
    pub(super) support: Vec<u32>,
}

/// A family that may still grow.
struct Open {
    members: Vec<(usize, u32)>,
    columns: Vec<u64>,
    terms: usize,
    /// A bound on the entries, zeros included, that reducing by all members multiplies.
    area: usize,
}

impl Open {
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

    fn close(self) -> Family {
        let mut support = Vec::new();
        for (first, mut word) in (0..).step_by(64).zip(self.columns) {
            while word != 0 {
                support.push(first + word.trailing_zeros());
                word &= word - 1;
            }
        }
        Family { members: self.members, support }
    }
}

impl Family {
    /// The families of a reduced echelon form with `width` columns.
    pub(super) fn gather<E>(rows: &[SparseVector<E>], width: usize) -> Vec<Self> {
        let (mut families, mut open) = (Vec::new(), Vec::<Open>::new());
        for (place, row) in rows.iter().enumerate() {
            let (lead, tail) = (row[0].0, row[1..].iter().map(|term| term.0));
            let terms = tail.len();
            if terms < SHORT {
                families.push(Self { members: vec![(place, lead)], support: tail.collect() });
                continue;
            }
            let mut columns = vec![0; width.div_ceil(64)];
            tail.for_each(|column| columns[column as usize / 64] |= 1 << (column % 64));
            let joined =
                open.iter_mut().rposition(|family| family.admit(place, lead, &columns, terms, lead as usize / 64));
            match joined {
                Some(latest) => open[latest..].rotate_left(1),
                None => open.push(Open { members: vec![(place, lead)], columns, terms, area: terms }),
            }
            if open.len() > CANDIDATES {
                families.push(open.remove(0).close());
            }
        }
        families.extend(open.into_iter().map(Open::close));
        families
    }

    /// The tails of the members as a dense block; `None` if `rows` do not have this family's shape.
    pub(super) fn block<F: Field>(&self, field: &F, rows: &[SparseVector<F::Element>]) -> Option<Matrix<F>> {
        let mut block = Matrix::zero(field.clone(), self.members.len(), self.support.len());
        for (index, &(place, lead)) in self.members.iter().enumerate() {
            let (_, tail) = rows.get(place)?.split_first().filter(|(first, _)| first.0 == lead)?;
            let mut entries = self.support.iter().zip(block.row_mut(index));
            for (column, value) in tail {
                *entries.find(|(known, _)| *known == column)?.1 = value.clone();
            }
        }
        Some(block)
    }
}
