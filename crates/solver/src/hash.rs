//! Fixed hashing for fingerprints, tie-breaks and draws.

/// The finaliser of SplitMix64: a bijection that spreads every input bit.
#[inline]
pub(crate) fn mix(x: u64) -> u64 {
    let x = x.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    x ^ (x >> 31)
}

/// 128 bits, so that ten million states collide with a probability below 10^-24.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Fingerprint(u64, u64);

impl std::ops::BitXor for Fingerprint {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        Self(self.0 ^ other.0, self.1 ^ other.1)
    }
}

impl Fingerprint {
    #[inline]
    pub fn with(self, word: u64) -> Self {
        let first = mix(self.0 ^ word);
        Self(first.wrapping_add(self.1), mix(self.1.rotate_left(23) ^ !word) ^ self.0)
    }
}

/// An order on `id`s: ascending for salt 0, and shuffled for any other.
#[inline]
pub(crate) fn tie_break(id: u32, salt: u32) -> u32 {
    if salt == 0 { id } else { mix(u64::from(salt) << 32 | u64::from(id)) as u32 }
}

/// Numbers that look random and are the same in every run.
#[derive(Default)]
pub(crate) struct Draws(u64);

impl Draws {
    /// 0 if `bound` is.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 += 1;
        ((u128::from(mix(self.0)) * bound as u128) >> 64) as usize
    }

    /// In 256ths. It passes each further whole number with a chance of one half.
    pub fn exponential(&mut self) -> u128 {
        256 * self.below(usize::MAX).leading_zeros() as u128 + self.below(256) as u128
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }
}
