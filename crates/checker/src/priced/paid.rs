//! What a plan pays, or a bound on that.

/// A worst case, and a sum of weight times cost, both in units of cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Paid {
    pub worst: u64,
    pub total: u128,
}

impl Paid {
    /// The greater of each part.
    pub fn max(self, other: Self) -> Self {
        Self { worst: self.worst.max(other.worst), total: self.total.max(other.total) }
    }
}
