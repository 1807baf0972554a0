//! Lattice reduction (Lenstra, Lenstra and Lovász) in de Weger's form, which never leaves the integers.

use rug::{Complete, Integer};
use zeroset_traits::{Context, Result};

/// Reduces independent rows, and drops those that no vector of squared length at most `bound` needs.
pub(super) fn keep_short(basis: &mut Vec<Vec<Integer>>, bound: &Integer, context: &Context) -> Result<()> {
    // gram[k] is the Gram determinant of the first k rows, and lambda[k][j] = gram[j + 1] · μ[k][j].
    let mut gram = vec![Integer::from(1)];
    let mut lambda: Vec<Vec<Integer>> = Vec::new();
    let mut k = 0;
    while k < basis.len() {
        if k == lambda.len() {
            context.proceed()?;
            let mut row: Vec<Integer> = Vec::new();
            for j in 0..=k {
                let product = Integer::dot(basis[k].iter().zip(&basis[j])).complete();
                let other = lambda.get(j).unwrap_or(&row);
                row.push((0..j).fold(product, |sum, i| (sum * &gram[i + 1] - &row[i] * &other[i]).div_exact(&gram[i])));
            }
            gram.extend(row.pop());
            lambda.push(row);
        }
        if k == 0 {
            k = 1;
            continue;
        }
        shorten(basis, &mut lambda, &gram, k, k - 1);
        let pivot = lambda[k][k - 1].clone();
        let exchanged = ((&gram[k - 1] * &gram[k + 1]).complete() + pivot.square_ref()).div_exact(&gram[k]);
        if (&exchanged * 4u32).complete() >= (&gram[k] * 3u32).complete() {
            (0..k - 1).rev().for_each(|j| shorten(basis, &mut lambda, &gram, k, j));
            k += 1;
            continue;
        }
        basis.swap(k, k - 1);
        lambda[k].pop();
        lambda.swap(k, k - 1);
        lambda[k].push(pivot.clone());
        for row in &mut lambda[k + 1..] {
            let later = ((&gram[k + 1] * &row[k - 1]).complete() - &pivot * &row[k]).div_exact(&gram[k]);
            row[k - 1] = ((&exchanged * &row[k]).complete() + &pivot * &later).div_exact(&gram[k + 1]);
            row[k] = later;
        }
        gram[k] = exchanged;
        k -= 1;
    }
    // A vector that involves the last row is at least as long as that row's orthogonal part.
    while !basis.is_empty() && gram[basis.len()] > (bound * &gram[basis.len() - 1]).complete() {
        basis.pop();
    }
    Ok(())
}

/// Subtracts from row `k` the nearest multiple of row `j`.
fn shorten(basis: &mut [Vec<Integer>], lambda: &mut [Vec<Integer>], gram: &[Integer], k: usize, j: usize) {
    if lambda[k][j].significant_bits() + 1 < gram[j + 1].significant_bits() {
        return;
    }
    let (multiple, remainder) = lambda[k][j].div_rem_round_ref(&gram[j + 1]).complete();
    if !multiple.is_zero() {
        lambda[k][j] = remainder;
        for rows in [basis, lambda] {
            let (earlier, later) = rows.split_at_mut(k);
            later[0].iter_mut().zip(&earlier[j]).for_each(|(target, entry)| *target -= &multiple * entry);
        }
    }
}
