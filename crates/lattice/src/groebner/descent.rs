//! Jumps along chains of vectors of falling degree.
//!
//! In a lopsided lattice, pairing a long vector with a short one lowers its degree by a little,
//! over and over, like Euclid's algorithm by subtraction. Any lattice vector may be added to a
//! completion, so the end of such a chain is guessed and added at once.

use monoslice_core::Integer;

use super::Order;
use super::entry::Entry;
use crate::linear::Vector;

/// Watches the vectors that join a basis. In most completions their degrees only rise.
#[derive(Default)]
pub(super) struct Descent {
    previous_degree: Integer,
    falls: u64,
    /// The vectors of the last fall whose number is a multiple of 1, 2, 4, …, so that chains of
    /// any period show.
    checkpoints: Vec<Vector>,
}

impl Descent {
    /// If the degree fell with `v`, the ends of the lines from the checkpoints through it.
    pub(super) fn jumps<T: Entry>(&mut self, v: &[T], order: &Order) -> Vec<Vector> {
        let before = std::mem::replace(&mut self.previous_degree, order.degree(v));
        if self.previous_degree >= before {
            return Vec::new();
        }
        let v: Vector = v.iter().map(T::widen).collect();
        let checkpoints = self.checkpoints.iter();
        let jumps = checkpoints
            .filter_map(|from| jump(from, &v, order))
            .collect();
        self.falls += 1;
        let renewed = self.falls.trailing_zeros() as usize + 1;
        let old = ..renewed.min(self.checkpoints.len());
        self.checkpoints.splice(old, vec![v; renewed]);
        jumps
    }
}

/// The v + k(v − from) whose greater term has the least degree, if k is large. That degree is
/// convex in k.
fn jump(from: &[Integer], v: &[Integer], order: &Order) -> Option<Vector> {
    let at = |k: &Integer| -> Vector {
        v.iter()
            .zip(from)
            .map(|(v, from)| v + k * (v - from))
            .collect()
    };
    let degree = |k: &Integer| {
        let mut w = at(k);
        let positive = order.degree(&w);
        w.iter_mut().for_each(Entry::negate);
        positive.max(order.degree(&w))
    };
    let falls = |k: &Integer| degree(k) < degree(&(k - 1));
    let mut k = Integer::from(8);
    if !falls(&k) {
        return None;
    }
    while falls(&(&k << 1)) {
        k <<= 1;
    }
    let mut step = &k >> 1;
    while !step.is_zero() {
        if falls(&(&k + &step)) {
            k += &step;
        }
        step >>= 1;
    }
    let mut end = at(&k);
    order.orient(&mut end).then_some(end)
}
