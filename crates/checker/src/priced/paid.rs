//! What a plan pays, or a bound on that.

/// A worst case, and a sum of weight times cost, both in units of cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Paid {
    pub worst: u64,
    pub total: u128,
}

impl Paid {
    /// Takes in the search for one more ideal.
    pub fn add(&mut self, weight: u64, cost: u64) {
        self.worst = self.worst.max(cost);
        self.total += u128::from(weight) * u128::from(cost);
    }

    /// The greater of each part.
    pub fn max(self, other: Self) -> Self {
        Self { worst: self.worst.max(other.worst), total: self.total.max(other.total) }
    }
}
