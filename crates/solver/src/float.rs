//! Powers and logarithms that use only + − × ÷, so that all machines agree.

/// Within 0.01.
pub(crate) fn log2(x: f64) -> f64 {
    let bits = x.to_bits();
    let fraction = (bits & ((1 << 52) - 1)) as f64 / (1u64 << 52) as f64;
    ((bits >> 52) as i32 - 1023) as f64 + fraction * (1.3466 - 0.3466 * fraction)
}

/// Within 0.3%, from 2^-100 to 2^100.
pub(crate) fn exp2(x: f64) -> f64 {
    let biased = 1023.0 + x.clamp(-100.0, 100.0);
    let fraction = biased - (biased as u64) as f64;
    f64::from_bits((biased as u64) << 52) * (1.0 + fraction * (0.6602 + 0.3398 * fraction))
}

pub(crate) fn squared(x: f64, times: u32) -> f64 {
    (0..times).fold(x, |own, _| own * own)
}
