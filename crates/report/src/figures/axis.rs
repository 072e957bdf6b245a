//! The range and the ticks of one axis.

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::Ranged;
use std::ops::Range;

/// Values that span this factor get a logarithmic axis, unless the view says otherwise.
const LOG_SPAN: f64 = 12.0;
/// No more names fit along an axis.
const MAX_NAMES: usize = 12;

/// In drawing units, which are powers of ten if it is logarithmic.
#[derive(Clone)]
pub struct Axis {
    pub range: Range<f64>,
    pub log: bool,
    pub ticks: Vec<(f64, String)>,
    /// All names in full, if it has names. `ticks` has only what fits side by side.
    pub names: Vec<String>,
}

pub fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let ends = values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (low.min(value), high.max(value))
    });
    if ends.0 <= ends.1 { ends } else { (1.0, 1.0) }
}

pub fn is_wide((low, high): (f64, f64)) -> bool {
    low > 0.0 && high / low >= LOG_SPAN
}

/// With as few digits as tell it from its neighbours.
fn tick(value: f64) -> String {
    let rounded: f64 = format!("{value:.12e}").parse().unwrap_or(value);
    if rounded != 0.0 && !(1e-4..1e6).contains(&rounded.abs()) {
        format!("{rounded:e}")
    } else {
        (rounded + 0.0).to_string()
    }
}

impl Axis {
    /// `is_whole` says that no value has a fraction.
    pub fn numeric((low, high): (f64, f64), log: bool, is_whole: bool) -> Self {
        let (low, high) = if log { (libm::log10(low), libm::log10(high)) } else { (low, high) };
        let is_flat = high - low <= 1e-9 * high.abs().max(1e-3);
        let margin = if is_flat { 0.5f64.max(high.abs() / 100.0) } else { 0.04 * (high - low) };
        let range = if low == 0.0 && !log && !is_flat { 0.0 } else { low - margin }..high + margin;
        let round = |range: Range<f64>| RangedCoordf64::from(range).key_points(8usize);
        let mut ticks = match high - low {
            _ if !log => round(range.clone()),
            ..0.7 => round(libm::exp10(range.start)..libm::exp10(range.end)),
            decades => {
                let steps: &[f64] = if decades > 3.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
                let decades =
                    (low.floor() as i32..=high.ceil() as i32).step_by(1 + decades as usize / 8);
                decades
                    .flat_map(|decade| {
                        steps.iter().map(move |step| step * libm::exp10(decade.into()))
                    })
                    .collect()
            }
        };
        if is_whole || !log && high - low >= 2.0 {
            ticks.retain(|tick| (tick - tick.round()).abs() < 1e-6);
        }
        let mut own = Self { range, log, ticks: Vec::new(), names: Vec::new() };
        let placed = ticks.into_iter().map(|value| {
            (own.place(value), tick(if !log && value.abs() < 1e-9 * margin { 0.0 } else { value }))
        });
        own.ticks = placed.filter(|tick| own.range.contains(&tick.0)).collect();
        own
    }

    /// For 0, 1, 2 and so on.
    pub fn named(names: Vec<String>) -> Self {
        let (count, longest) =
            (names.len().max(1), names.iter().map(|name| name.chars().count()).max().unwrap_or(0));
        let step = count.div_ceil(if longest > 5 { MAX_NAMES / 2 } else { MAX_NAMES });
        let room = (54 / count.div_ceil(step)).max(5);
        let ticks = (0..)
            .map(f64::from)
            .zip(&names)
            .step_by(step)
            .map(|(at, name)| (at, shortened(name, room)));
        Self { range: -0.5..count as f64 - 0.5, log: false, ticks: ticks.collect(), names }
    }

    pub fn place(&self, value: f64) -> f64 {
        if self.log { libm::log10(value) } else { value }
    }

    /// The value at a place.
    pub fn value(&self, place: f64) -> f64 {
        if self.log { libm::exp10(place) } else { place }
    }

    /// From 0 at its start to 1 at its end.
    pub fn share(&self, value: f64) -> f64 {
        (self.place(value) - self.range.start) / (self.range.end - self.range.start)
    }
}

/// The middle goes, since the names of a sweep differ at their ends.
pub fn shortened(text: &str, most: usize) -> String {
    let letters = Vec::from_iter(text.chars());
    if letters.len() <= most {
        return text.into();
    }
    letters[..(most - 1) / 2]
        .iter()
        .chain(&['…'])
        .chain(&letters[letters.len() - most / 2..])
        .collect()
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range.clone()).map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.iter().map(|tick| tick.0).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}
