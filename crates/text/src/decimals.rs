//! How many decimals a table of figures needs.

/// Past this, figures differ only by the rounding of their sums.
const MAX_DECIMALS: usize = 12;

/// Whether two figures are the same but for the rounding of their sums.
pub fn are_equal(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() < 1e-12 * a.abs().min(b.abs())
}

/// The fewest decimals, from `least`, at which the different figures of each group look different.
/// A figure below 1 also keeps two digits of its own.
pub fn decimals(
    groups: impl IntoIterator<Item = impl IntoIterator<Item = f64>>,
    least: usize,
) -> usize {
    let sorted = |group| {
        let mut figures: Vec<f64> = Vec::from_iter(group);
        figures.retain(|figure| figure.is_finite());
        figures.sort_by(f64::total_cmp);
        figures.dedup_by(|a, b| are_equal(*a, *b));
        figures
    };
    let groups = Vec::from_iter(groups.into_iter().map(sorted));
    let suffice = |&count: &usize| {
        let (shown, scale) = (|figure: f64| format!("{figure:.count$}"), 10f64.powi(count as i32));
        let is_clear = |&figure: &f64| {
            figure.abs() >= 1.0
                || figure.abs() * scale >= 10.0
                || shown(figure).parse() == Ok(figure)
        };
        let differ =
            |pair: &[f64]| (pair[1] - pair[0]) * scale > 1.5 || shown(pair[0]) != shown(pair[1]);
        groups.iter().all(|group| group.iter().all(is_clear) && group.windows(2).all(differ))
    };
    (least..MAX_DECIMALS).find(suffice).unwrap_or(MAX_DECIMALS)
}

#[cfg(test)]
mod tests {
    use super::decimals;

    #[test]
    fn figures_get_the_decimals_that_tell_them_apart() {
        assert_eq!(decimals([[3.0, 4.0]], 0), 0);
        assert_eq!(decimals([[4.561, 4.562]], 2), 3);
        assert_eq!(decimals([[4.561], [4.562]], 2), 2);
        assert_eq!(decimals([[0.0016, 0.004]], 2), 4);
        assert_eq!(decimals([[0.0, 0.004]], 2), 3);
        assert_eq!(decimals([[0.1 + 0.2, 0.3]], 2), 2);
        // Two decimals would part these, and three would not.
        assert_eq!(decimals([[1.0049, 1.0051], [2.001, 2.002]], 2), 4);
    }
}
