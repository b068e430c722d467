//! The C side of events: integers as words, and calls through function pointers.

use std::ffi::c_void;
use std::sync::Arc;

use monoslice_core::{Integer, Monomials, Natural, Powers};

use crate::relay::Event;

/// `monoslice_integer`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct RawInteger {
    words: *const u64,
    length: usize,
    negative: bool,
}

/// `monoslice_power`.
#[repr(C)]
#[derive(Clone, Copy)]
struct RawPower {
    variable: usize,
    exponent: RawInteger,
}

/// `monoslice_consumer`.
#[repr(C)]
pub struct Consumer {
    context: *mut c_void,
    begin: unsafe extern "C" fn(*mut c_void, usize) -> bool,
    term: unsafe extern "C" fn(*mut c_void, RawInteger, *const RawPower, usize) -> bool,
    end: unsafe extern "C" fn(*mut c_void) -> bool,
}

/// `start` must point to `length` values, or may be anything if that is 0.
pub(crate) unsafe fn slice<'a, T>(start: *const T, length: usize) -> &'a [T] {
    match length {
        0 => &[],
        // SAFETY: as the caller promises.
        _ => unsafe { std::slice::from_raw_parts(start, length) },
    }
}

fn words(value: &Natural) -> Vec<u64> {
    let word = |bytes: &[u8]| {
        bytes
            .iter()
            .rfold(0, |word, &byte| word << 8 | u64::from(byte))
    };
    value.to_le_bytes().chunks(8).map(word).collect()
}

impl RawInteger {
    fn new(words: &[u64], negative: bool) -> Self {
        Self {
            words: words.as_ptr(),
            length: words.len(),
            negative,
        }
    }

    /// `words` must point to `length` words.
    pub(crate) unsafe fn value(self) -> Integer {
        // SAFETY: as the caller promises.
        let size = match unsafe { slice(self.words, self.length) } {
            &[word] => Natural::from(word),
            words => Natural::from_le_bytes(&Vec::from_iter(
                words.iter().flat_map(|word| word.to_le_bytes()),
            )),
        };
        if self.negative {
            -Integer::from(size)
        } else {
            size.into()
        }
    }
}

/// The calls to one consumer.
pub(crate) struct Session<'a> {
    consumer: &'a Consumer,
    /// The last table of powers, and the words of those of its exponents that were needed.
    table: Option<Arc<Powers>>,
    exponents: Vec<Vec<u64>>,
    term: Vec<RawPower>,
}

// SAFETY: `relay::run` uses a session on the calling thread only, and asserts so where the
// compiler cannot tell.
unsafe impl Send for Session<'_> {}

impl Consumer {
    pub(crate) fn session(&self) -> Session<'_> {
        Session {
            consumer: self,
            table: None,
            exponents: Vec::new(),
            term: Vec::new(),
        }
    }
}

impl Session<'_> {
    /// Returns whether to go on. The callbacks must be safe to call with their context.
    pub(crate) unsafe fn deliver(&mut self, event: Event) -> bool {
        const ONE: &[u64] = &[1];
        let &Consumer {
            context,
            begin,
            term,
            end,
        } = self.consumer;
        let one = RawInteger::new(ONE, false);
        // SAFETY: as the caller promises. All words outlive the call that is given them.
        unsafe {
            let put = |coefficient, powers: &[RawPower]| {
                term(context, coefficient, powers.as_ptr(), powers.len())
            };
            match event {
                Event::Begin(variables) => begin(context, variables),
                Event::End => end(context),
                Event::Monomials(list) => self.each(&list, |_, powers| put(one, powers)),
                Event::Terms(list, coefficients) => self.each(&list, |i, powers| {
                    let size = words(&coefficients[i].clone().into_parts().1);
                    put(
                        RawInteger::new(&size, coefficients[i] < Integer::ZERO),
                        powers,
                    )
                }),
                Event::Irreducible(list) => self.each(&list, |_, powers| {
                    begin(context, list.variables())
                        && powers.chunks(1).all(|power| put(one, power))
                        && end(context)
                }),
            }
        }
    }

    /// Shows `visit` the index and the powers of each monomial, while it returns true.
    fn each(&mut self, list: &Monomials, visit: impl Fn(usize, &[RawPower]) -> bool) -> bool {
        let table = list.powers();
        if !self
            .table
            .as_ref()
            .is_some_and(|known| Arc::ptr_eq(known, table))
        {
            self.table = Some(table.clone());
            self.exponents = vec![Vec::new(); table.len()];
        }
        list.iter().enumerate().all(|(index, monomial)| {
            self.term.clear();
            for &power in monomial.power_indices() {
                let exponent = &mut self.exponents[power as usize];
                if exponent.is_empty() {
                    *exponent = words(&table.exponent(power));
                }
                self.term.push(RawPower {
                    variable: table.variable(power),
                    exponent: RawInteger::new(exponent, false),
                });
            }
            visit(index, &self.term)
        })
    }
}
