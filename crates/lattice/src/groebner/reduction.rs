//! Reduction of a lattice vector by an indexed set.

use dashu_base::Abs;
use monoslice_core::{Integer, Monitor};

use super::Order;
use super::entry::{Entry, Halt};
use super::index::Index;

/// The number of steps after which a reduction is suspected of going round in circles.
const PATIENCE: u32 = 64;

/// Reduces vectors that are laid out by [`Order::pack`].
pub(super) struct Reducer<'a, T> {
    index: &'a Index<T>,
    order: &'a Order,
    monitor: &'a Monitor,
    rows: Vec<usize>,
    steps: u32,
}

/// The part of a reduction from an earlier monomial to the present one.
#[derive(Clone)]
struct Stretch<T> {
    start: Vec<T>,
    /// The least exponents on the way.
    low: Vec<T>,
}

impl<'a, T: Entry> Reducer<'a, T> {
    pub(super) fn new(index: &'a Index<T>, order: &'a Order, monitor: &'a Monitor) -> Self {
        Self {
            index,
            order,
            monitor,
            rows: Vec::new(),
            steps: 0,
        }
    }

    /// Reduces both terms of an oriented vector. Returns false if on the way it became zero or
    /// another vector that is `known`.
    pub(super) fn reduce(
        &mut self,
        v: &mut [T],
        known: impl Fn(&[T]) -> bool,
    ) -> Result<bool, Halt> {
        self.steps = 0;
        while self.advance(v)? {
            if !self.order.orient(v) || known(v) {
                return Ok(false);
            }
        }
        Ok(!(self.reduce_tail(v)? && known(v)))
    }

    /// Reduces the negative part, and tells whether it changed.
    pub(super) fn reduce_tail(&mut self, v: &mut [T]) -> Result<bool, Halt> {
        v.iter_mut().for_each(T::negate);
        let changed = self.reduce_positive_part(v)?;
        v.iter_mut().for_each(T::negate);
        Ok(changed)
    }

    /// Reduces the positive part, and tells whether it changed.
    pub(super) fn reduce_positive_part(&mut self, v: &mut [T]) -> Result<bool, Halt> {
        self.steps = 0;
        while self.advance(v)? {}
        Ok(self.steps > 0)
    }

    /// Lowers the positive part, if it is reducible.
    #[inline]
    fn advance(&mut self, v: &mut [T]) -> Result<bool, Halt> {
        if !self.step(v)? {
            return Ok(false);
        }
        self.steps += 1;
        if self.steps >= PATIENCE {
            let mut negative: Vec<T> = v.to_vec();
            let exponents = &mut negative[..self.order.variables.len()];
            exponents
                .iter_mut()
                .filter(|e| e.is_positive())
                .for_each(|e| *e = T::ZERO);
            T::subtract(v, &negative)?;
            self.reduce_with_replays(v)?;
            negative.iter_mut().for_each(T::negate);
            T::subtract(v, &negative)?;
        }
        Ok(true)
    }

    /// Subtracts the greatest multiple of a divisor that the positive part allows, if there is one.
    #[inline]
    fn step(&mut self, v: &mut [T]) -> Result<bool, Halt> {
        let Some(g) = self.index.divisor(v, &mut self.rows, |_| true) else {
            return Ok(false);
        };
        match multiple(&v[..self.order.variables.len()], g) {
            Some(multiple) => T::subtract_multiple(v, &multiple, g)?,
            None => T::subtract(v, g)?,
        }
        Ok(true)
    }

    /// The step with the greatest multiple. Taking the first divisor instead can halve a small
    /// exponent to nothing between any two halvings of a larger one, and so on for every variable.
    fn longest_step(&mut self, v: &mut [T]) -> Result<bool, Halt> {
        let (exponents, mut longest) = (&v[..self.order.variables.len()], None);
        self.index.divisor(exponents, &mut self.rows, |g| {
            longest = longest.take().max(multiple(exponents, g).map(|k| (k, g)));
            false
        });
        match longest {
            Some((k, g)) => T::subtract_multiple(v, &k, g).map(|()| true),
            None => self.step(v),
        }
    }

    /// Reduces a monomial on which a few short vectors may take turns for as many steps as its
    /// exponents are large.
    ///
    /// A stretch of steps with sum d can be replayed k times while low − k·d ≥ 0. Stretches begin
    /// at the last multiple of each power of two, so cycles of any length are met, and cycles of
    /// replays too.
    #[cold]
    fn reduce_with_replays(&mut self, monomial: &mut [T]) -> Result<(), Halt> {
        let variables = self.order.variables.len();
        let mut stretches: Vec<Stretch<T>> = Vec::new();
        let lower = |stretches: &mut [Stretch<T>], point: &[T]| {
            for (low, e) in stretches
                .iter_mut()
                .flat_map(|s| s.low.iter_mut().zip(point))
            {
                if e < low {
                    *low = e.clone();
                }
            }
        };
        for round in 1u64.. {
            self.monitor.check()?;
            let here = Stretch {
                start: monomial.to_vec(),
                low: monomial[..variables].to_vec(),
            };
            let renewed = round.trailing_zeros() as usize + 1;
            stretches.splice(..renewed.min(stretches.len()), vec![here; renewed]);
            if !self.longest_step(monomial)? {
                break;
            }
            lower(&mut stretches, monomial);
            let mut longest = None;
            for Stretch { start, low } in &stretches {
                let mut sum = start.clone();
                T::subtract(&mut sum, monomial)?;
                if let Some(k) = multiple(low, &sum) {
                    let length: Integer = sum[..variables].iter().map(|e| e.widen().abs()).sum();
                    longest = longest.max(Some((length * k.widen(), k, sum, low.clone())));
                }
            }
            if let Some((_, k, sum, mut low)) = longest {
                T::subtract_multiple(monomial, &k, &sum)?;
                // The lows of the replays lie between those of the stretch and of the last one.
                lower(&mut stretches, &low);
                T::subtract_multiple(&mut low, &k, &sum)?;
                lower(&mut stretches, &low);
            }
        }
        Ok(())
    }
}

/// How often the lead term of `g` goes into `exponents`, if more than once.
#[inline]
fn multiple<T: Entry>(exponents: &[T], g: &[T]) -> Option<T> {
    let pairs = || exponents.iter().zip(g);
    let twice = |all, (e, g): (&T, &T)| all & (!g.is_positive() | e.holds_twice(g));
    if !pairs().fold(true, twice) {
        return None;
    }
    let lead = pairs().filter(|(_, g)| g.is_positive());
    lead.map(|(e, g)| e.quotient(g)).min()
}
