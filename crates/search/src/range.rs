//! What a range of commits has beside its poset. `git` finds it, and the search reads it.

/// A commit outside the range that may be tested.
pub struct Outside {
    pub label: String,
    pub described: String,
    /// The labels of its children in the range.
    pub children: Vec<String>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    GoodEnd,
    /// Where the good end and the bad one parted.
    MergeBase,
    Parent,
}

/// Gives the label that another name stands for.
pub type Alias = Box<dyn Fn(&str) -> Option<String> + Send + Sync>;

pub struct Range {
    /// As it was typed, and the hashes that it stood for.
    pub typed: String,
    pub ends: Vec<String>,
    pub outside: Vec<Outside>,
    /// The commits whose parents a shallow clone lacks.
    pub shallow_ends: Vec<String>,
    pub alias: Alias,
}
