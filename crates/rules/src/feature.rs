//! What a game may have beyond the plain one, and a strategy may or may not know of.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "stored", derive(serde::Serialize, serde::Deserialize))]
pub enum Feature {
    Weights,
    Costs,
    Rounds,
}

impl Feature {
    pub const ALL: [Self; 3] = [Self::Weights, Self::Costs, Self::Rounds];

    /// The word by which a plugin says that it knows the feature.
    pub fn name(self) -> &'static str {
        match self {
            Self::Weights => "weights",
            Self::Costs => "costs",
            Self::Rounds => "rounds",
        }
    }
}
