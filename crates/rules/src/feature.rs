//! What a game may have beyond the plain one, and a strategy may or may not know of.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "stored", derive(serde::Serialize, serde::Deserialize))]
pub enum Feature {
    Weights,
}

impl Feature {
    pub const ALL: [Self; 1] = [Self::Weights];

    /// The word by which a plugin says that it knows the feature.
    pub fn name(self) -> &'static str {
        match self {
            Self::Weights => "weights",
        }
    }
}
