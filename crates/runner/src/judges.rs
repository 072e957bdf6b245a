//! Fingerprints of the code that judges a cell, from the source that `build.rs` gathers.

use std::sync::LazyLock;

/// Stands for the referee of the first release, whose cache records name none.
pub const FIRST_REFEREE: &str = "1";

/// Sources that are known to score every game as that referee did. Add one only for a change that
/// keeps each figure, status and message, or users get figures that the code no longer gives.
const AS_THE_FIRST: &[&str] = &["c0801690b3418dff", "585a536646c53186", "680f8efe90d6041f"];

fn fingerprint(source: &[u8]) -> String {
    blake3::hash(source).to_hex()[..16].into()
}

pub static REFEREE: LazyLock<String> = LazyLock::new(|| {
    let own = fingerprint(include_bytes!(concat!(env!("OUT_DIR"), "/referee")));
    if AS_THE_FIRST.contains(&&*own) { FIRST_REFEREE.into() } else { own }
});

pub static CHECKER: LazyLock<String> =
    LazyLock::new(|| fingerprint(include_bytes!(concat!(env!("OUT_DIR"), "/checker"))));

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_to_the_referee_is_looked_at() {
        assert_eq!(*REFEREE, FIRST_REFEREE, "if it scores as before, add this to AS_THE_FIRST");
    }
}
