//! Arithmetic in GF(256) modulo x⁸ + x⁴ + x³ + x² + 1. Addition is XOR, and α is 2.

/// The number of nonzero elements: α to this power is 1.
pub(super) const ORDER: usize = 255;

/// The field's polynomial, 0x11D, without its x⁸.
const REDUCTION: u64 = 0x1D;

/// Stands for the logarithm of zero. Any sum with it lands in the zeros at the end of [`EXP`], so
/// multiplying needs no branch.
const LOG_ZERO: u16 = 511;
const EXP_LEN: usize = 1024;

static EXP: [u8; EXP_LEN] = {
    let mut table = [0; EXP_LEN];
    let (mut exponent, mut value) = (0, 1);
    while exponent < LOG_ZERO as usize {
        table[exponent] = value as u8;
        value = each_times_alpha(value);
        exponent += 1;
    }
    table
};

static LOG: [u16; 256] = {
    let mut table = [LOG_ZERO; 256];
    let mut exponent = 0;
    while exponent < ORDER {
        table[EXP[exponent] as usize] = exponent as u16;
        exponent += 1;
    }
    table
};

/// An element in the form that multiplies by one addition and one look-up.
#[derive(Clone, Copy)]
pub(super) struct Log(u16);

impl Log {
    const ZERO: Self = Self(LOG_ZERO);

    #[inline]
    pub(super) fn of(value: u8) -> Self {
        Self(LOG[usize::from(value)])
    }

    /// Each of these elements, followed by zeros.
    #[inline]
    pub(super) fn of_each(values: &[u8]) -> [Self; 256] {
        let mut logs = [Self::ZERO; 256];
        logs.iter_mut()
            .zip(values)
            .for_each(|(log, &value)| *log = Self::of(value));
        logs
    }

    /// This nonzero element's powers, from the zeroth.
    #[inline]
    pub(super) fn powers(self) -> impl Iterator<Item = Self> {
        let mut next = 0;
        core::iter::repeat_with(move || {
            let power = Self(next);
            next += self.0;
            // Below the order, the difference wraps round to something larger.
            next = next.min(next.wrapping_sub(ORDER as u16));
            power
        })
    }

    /// The reciprocal of a nonzero element.
    #[inline]
    pub(super) fn inverse(self) -> Self {
        Self(ORDER as u16 - self.0)
    }

    #[inline]
    pub(super) fn times(self, other: Self) -> u8 {
        EXP[(usize::from(self.0) + usize::from(other.0)) % EXP_LEN]
    }
}

/// Multiplies each of a word's eight bytes by α.
#[inline]
pub(super) const fn each_times_alpha(bytes: u64) -> u64 {
    let overflows = bytes & 0x8080_8080_8080_8080;
    ((bytes ^ overflows) << 1) ^ ((overflows >> 7) * REDUCTION)
}

/// α to this power.
#[inline]
pub(crate) fn power(exponent: usize) -> u8 {
    EXP[exponent % ORDER]
}

/// The sum of the products of pairs.
#[inline]
pub(super) fn dot(a: impl IntoIterator<Item = Log>, b: impl IntoIterator<Item = Log>) -> u8 {
    a.into_iter().zip(b).fold(0, |sum, (a, b)| sum ^ a.times(b))
}

#[inline]
pub(crate) fn mul(a: u8, b: u8) -> u8 {
    Log::of(a).times(Log::of(b))
}

/// `a / b`, for nonzero `b`.
#[inline]
pub(super) fn div(a: u8, b: u8) -> u8 {
    Log::of(a).times(Log::of(b).inverse())
}

/// Adds `factor` times `terms` to `sum`, as far as both reach.
#[inline]
pub(super) fn add_scaled(sum: &mut [u8], factor: u8, terms: &[u8]) {
    let factor = Log::of(factor);
    for (sum, &term) in sum.iter_mut().zip(terms) {
        *sum ^= factor.times(Log::of(term));
    }
}

/// Multiplies a polynomial by 1 + `factor`·x, dropping the term that would lengthen it.
#[inline]
pub(super) fn mul_linear(lowest_first: &mut [u8], factor: u8) {
    let factor = Log::of(factor);
    let mut carry = 0;
    for term in lowest_first {
        let next = factor.times(Log::of(*term));
        *term ^= carry;
        carry = next;
    }
}
