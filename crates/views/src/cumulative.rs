//! The two kinds of view that show a share which rises in steps.

use crate::figure::{Key, Point};
use crate::measure::{Cell, Measure, Missing};
use crate::rows::LeftOut;

/// The share of `whole` that the weights up to each value have.
fn steps(mut values: Vec<(f64, f64)>, whole: f64, missing: usize) -> Vec<Point> {
    values.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut reached = 0.0;
    let step = |same: &[(f64, f64)]| {
        reached += same.iter().map(|own| own.1).sum::<f64>();
        Point {
            x: vec![Key::of(same[0].0)],
            y: Some(reached / whole),
            count: reached as usize,
            missing,
            ..Point::default()
        }
    };
    values.chunk_by(|a, b| a.0 == b.0).map(step).collect()
}

/// The performance profile of Dolan and Moré. A row with no value is never reached.
pub(crate) fn profile<'a>(
    cells: &[Cell<'a>],
    y: &'a Measure,
    best: impl Fn(Cell) -> f64,
    left_out: &mut LeftOut<'a>,
) -> Vec<Point> {
    let ratio = |cell: Cell<'a>| match (y.number(cell)?, best(cell)) {
        (own, best) if own == best => Ok((1.0, 1.0)),
        (own, best) if best > 0.0 => Ok((own / best, 1.0)),
        _ => Err(Missing::NotPositive),
    };
    let ratios = Vec::from_iter(cells.iter().filter_map(|&cell| left_out.note(cell, ratio(cell))));
    let missing = cells.len() - ratios.len();
    steps(ratios, cells.len() as f64, missing)
}

/// The share of all ideals that are found within each number of queries.
pub(crate) fn distribution<'a>(cells: &[Cell<'a>], left_out: &mut LeftOut<'a>) -> Vec<Point> {
    let (mut bins, mut missing) = (Vec::new(), 0);
    for &cell @ Cell { row, .. } in cells {
        let figures =
            row.histogram.as_ref().zip(row.worst).ok_or(Missing::Status(&row.strategy, row.status));
        let Some((histogram, worst)) = left_out.note(cell, figures) else {
            missing += 1;
            continue;
        };
        let last = |bin: u32| (f64::from(bin) * f64::from(histogram.width) - 1.0).min(worst.into());
        bins.extend(
            (1..)
                .zip(&histogram.ideals)
                .filter(|bin| *bin.1 > 0)
                .map(|(bin, &ideals)| (last(bin), ideals.into())),
        );
    }
    steps(bins, cells.iter().map(|cell| f64::from(cell.row.nodes) + 1.0).sum(), missing)
}
