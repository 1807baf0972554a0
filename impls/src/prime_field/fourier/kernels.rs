//! The vector loops of the transform. With `p < 2^30`, words stay below `4p` going forward and below `2p` going back.

use super::LEAF;
use super::roots::{Roots, Twiddle};
use crate::prime_field::montgomery::Montgomery;
use crate::simd::{Kernel, Simd};

#[derive(Clone, Copy)]
struct Lazy<S: Simd> {
    simd: S,
    once: S::Vector,
    twice: S::Vector,
}

impl<S: Simd> Lazy<S> {
    #[inline(always)]
    fn new(simd: S, modulus: u32) -> Self {
        Self { simd, once: simd.splat(modulus), twice: simd.splat(2 * modulus) }
    }

    #[inline(always)]
    fn splat(self, twiddle: Twiddle) -> [S::Vector; 2] {
        [self.simd.splat(twiddle.value), self.simd.splat(twiddle.quotient)]
    }

    /// A product below `2p`, for any words.
    #[inline(always)]
    fn times(self, words: S::Vector, [value, quotient]: [S::Vector; 2]) -> S::Vector {
        let simd = self.simd;
        simd.sub(simd.mul_low(words, value), simd.mul_low(simd.mul_high(words, quotient), self.once))
    }

    #[inline(always)]
    fn residues(self, words: S::Vector) -> S::Vector {
        self.simd.reduce_once(self.simd.reduce_once(words, self.twice), self.once)
    }

    #[inline(always)]
    fn butterfly<const FORWARD: bool>(self, x: S::Vector, y: S::Vector, root: [S::Vector; 2]) -> [S::Vector; 2] {
        let simd = self.simd;
        if FORWARD {
            let (x, y) = (simd.reduce_once(x, self.twice), self.times(y, root));
            [simd.add(x, y), simd.sub(simd.add(x, self.twice), y)]
        } else {
            [simd.reduce_once(simd.add(x, y), self.twice), self.times(simd.sub(simd.add(x, self.twice), y), root)]
        }
    }

    #[inline(always)]
    fn one_level<const FORWARD: bool>(self, (low, high): (&mut [u32], &mut [u32]), root: Twiddle) {
        let (simd, root) = (self.simd, self.splat(root));
        for (low, high) in low.chunks_exact_mut(S::WORDS).zip(high.chunks_exact_mut(S::WORDS)) {
            let [x, y] = self.butterfly::<FORWARD>(simd.load(low), simd.load(high), root);
            simd.store(low, x);
            simd.store(high, y);
        }
    }

    /// Two levels below each of the nodes from `first` on, which have `size` words each.
    #[inline(always)]
    fn two_levels<const FORWARD: bool>(self, words: &mut [u32], size: usize, first: usize, roots: &[Twiddle]) {
        let simd = self.simd;
        let twiddles = roots[first..].iter().zip(roots[2 * first..].chunks_exact(2));
        for (block, (&top, below)) in words.chunks_exact_mut(size).zip(twiddles) {
            let (top, left, right) = (self.splat(top), self.splat(below[0]), self.splat(below[1]));
            let (low, high) = block.split_at_mut(size / 2);
            let ((a, b), (c, d)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
            let low = a.chunks_exact_mut(S::WORDS).zip(b.chunks_exact_mut(S::WORDS));
            for ((a, b), (c, d)) in low.zip(c.chunks_exact_mut(S::WORDS).zip(d.chunks_exact_mut(S::WORDS))) {
                let (mut w, mut x, mut y, mut z) = (simd.load(a), simd.load(b), simd.load(c), simd.load(d));
                if FORWARD {
                    ([w, y], [x, z]) = (self.butterfly::<true>(w, y, top), self.butterfly::<true>(x, z, top));
                }
                ([w, x], [y, z]) = (self.butterfly::<FORWARD>(w, x, left), self.butterfly::<FORWARD>(y, z, right));
                if !FORWARD {
                    ([w, y], [x, z]) = (self.butterfly::<false>(w, y, top), self.butterfly::<false>(x, z, top));
                }
                simd.store(a, w);
                simd.store(b, x);
                simd.store(c, y);
                simd.store(d, z);
            }
        }
    }
}

/// The butterflies of the top `levels` levels below `node`. Going back, each level doubles the coefficients.
pub(super) struct Butterflies<'a, const FORWARD: bool> {
    pub(super) roots: &'a Roots,
    pub(super) block: &'a mut [u32],
    pub(super) node: usize,
    pub(super) levels: u32,
}

impl<const FORWARD: bool> Kernel for Butterflies<'_, FORWARD> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { roots, block, node, levels } = self;
        let lazy = Lazy::new(simd, roots.modulus);
        let roots = if FORWARD { &roots.forward } else { &roots.inverse };
        if FORWARD && levels % 2 == 1 {
            lazy.one_level::<true>(block.split_at_mut(block.len() / 2), roots[node]);
        }
        for pass in 0..levels / 2 {
            let depth = if FORWARD { levels % 2 + 2 * pass } else { levels - 2 - 2 * pass };
            lazy.two_levels::<FORWARD>(block, block.len() >> depth, node << depth, roots);
        }
        if !FORWARD && levels % 2 == 1 {
            lazy.one_level::<false>(block.split_at_mut(block.len() / 2), roots[node]);
        }
    }
}

/// The backward butterflies of one node, over the length of `low`.
pub(super) struct Unfold<'a> {
    pub(super) roots: &'a Roots,
    pub(super) low: &'a mut [u32],
    pub(super) high: &'a mut [u32],
    pub(super) node: usize,
}

impl Kernel for Unfold<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        Lazy::new(simd, self.roots.modulus).one_level::<false>((self.low, self.high), self.roots.inverse[self.node]);
    }
}

/// `low += factor · high`; with `CROSS`, `(low, high)` becomes `(2 · low + factor · high, low + factor · high)`.
/// The results are below `2p`.
pub(super) struct Fold<'a, const CROSS: bool> {
    pub(super) modulus: u32,
    pub(super) low: &'a mut [u32],
    pub(super) high: &'a mut [u32],
    pub(super) factor: Twiddle,
}

impl<const CROSS: bool> Kernel for Fold<'_, CROSS> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let lazy = Lazy::new(simd, self.modulus);
        let factor = lazy.splat(self.factor);
        for (low, high) in self.low.chunks_exact_mut(S::WORDS).zip(self.high.chunks_exact_mut(S::WORDS)) {
            let words = simd.reduce_once(simd.load(low), lazy.twice);
            let sum = simd.reduce_once(simd.add(words, lazy.times(simd.load(high), factor)), lazy.twice);
            if CROSS {
                simd.store(high, sum);
            }
            simd.store(low, if CROSS { simd.reduce_once(simd.add(words, sum), lazy.twice) } else { sum });
        }
    }
}

/// The operands of [`LeafProducts`].
#[derive(Clone, Copy)]
pub(super) enum Operation<'a> {
    /// `target *= target`.
    Square,
    /// `target *= b`.
    Multiply(&'a [u32]),
    /// `target += a · b`.
    AddProduct(&'a [u32], &'a [u32]),
}

/// A product divided by 2^32 in each leaf, modulo its `x^LEAF - ζ`.
pub(super) struct LeafProducts<'a> {
    pub(super) roots: &'a Roots,
    pub(super) target: &'a mut [u32],
    pub(super) operation: Operation<'a>,
}

/// The leaves that are laid out together, so that their stores are done before the unaligned loads.
const BATCH: usize = 8;

/// For each leaf: `ζ · a`, `a` and `b`.
#[repr(align(64))]
struct Operands([[u32; 3 * LEAF]; BATCH]);

impl Kernel for LeafProducts<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let modulus = self.roots.modulus;
        let (lazy, montgomery) = (Lazy::new(simd, modulus), Montgomery::new(simd, modulus));
        let mut operands = Operands([[0; 3 * LEAF]; BATCH]);
        let mut sums = [[[simd.splat(0); 2]; BATCH]; LEAF / 4];
        for (targets, start) in self.target.chunks_mut(BATCH * LEAF).zip((0..).step_by(BATCH * LEAF)) {
            let (a, b) = match self.operation {
                Operation::Square => (&*targets, &*targets),
                Operation::Multiply(b) => (&*targets, &b[start..]),
                Operation::AddProduct(a, b) => (&a[start..], &b[start..]),
            };
            let operands = &mut operands.0[..targets.len() / LEAF];
            let pairs = a.as_chunks::<LEAF>().0.iter().zip(b.as_chunks::<LEAF>().0);
            for ((leaf, operands), (a, b)) in (start / LEAF..).zip(&mut *operands).zip(pairs) {
                let root = self.roots.forward[leaf / 2];
                let root = lazy.splat(if leaf % 2 == 0 { root } else { root.negated(modulus) });
                for at in (0..LEAF / S::WORDS).map(|index| index * S::WORDS) {
                    let words = simd.load(&a[at..]);
                    simd.store(&mut operands[at..], simd.reduce_once(lazy.times(words, root), lazy.once));
                    simd.store(&mut operands[LEAF + at..], lazy.residues(words));
                    simd.store(&mut operands[2 * LEAF + at..], lazy.residues(simd.load(&b[at..])));
                }
            }
            // Sixteen products below 2^60 fit a lane, and their high word is below 4p.
            for (leaf, operands) in operands.iter().enumerate() {
                for (index, sums) in sums[..LEAF / S::WORDS].iter_mut().enumerate() {
                    let at = LEAF + index * S::WORDS;
                    let (mut sum, mut later) = ([simd.splat(0); 2], simd.load(&operands[at + 1..]));
                    for shift in 0..LEAF {
                        let (words, factor) =
                            (simd.load(&operands[at - shift..]), simd.splat(operands[2 * LEAF + shift]));
                        // `later` starts one word on, so it has the odd words in the even places: the pair is spread.
                        sum = simd.add_product(sum, [words, later], [factor; 2]);
                        later = words;
                    }
                    sums[leaf] = sum;
                }
            }
            for (leaf, target) in targets.as_chunks_mut::<LEAF>().0.iter_mut().enumerate() {
                for (target, sums) in target.chunks_exact_mut(S::WORDS).zip(&sums) {
                    let [high, excess] = montgomery.split(sums[leaf]);
                    let product = simd.sub(simd.add(simd.reduce_once(high, lazy.twice), lazy.once), excess);
                    let mut result = simd.reduce_once(product, lazy.twice);
                    if let Operation::AddProduct(..) = self.operation {
                        result = simd.reduce_once(simd.add(result, simd.load(target)), lazy.twice);
                    }
                    simd.store(target, result);
                }
            }
        }
    }
}
