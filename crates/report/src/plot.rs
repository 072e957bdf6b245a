//! A chart as SVG, drawn with plotters. Series differ in marker and dash as well as in colour.

use crate::chart::{Chart, Role, Series};
use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use posetbench_results::text::printable;
use std::ops::Range;

const WIDTH: u32 = 520;
const PLOT_HEIGHT: u32 = 340;
const LEGEND_ROW: u32 = 20;
/// The palette of Okabe and Ito without its yellow, and then dark colours from Tol's.
const COLOURS: [RGBColor; 11] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(136, 34, 85),
    RGBColor(51, 34, 136),
    RGBColor(153, 153, 51),
    RGBColor(17, 119, 51),
    RGBColor(68, 68, 68),
];

pub(crate) type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Pixel = (i32, i32);

/// An axis in drawing units, which are powers of ten if it is logarithmic.
#[derive(Clone)]
struct Axis {
    range: Range<f64>,
    log: bool,
    ticks: Vec<f64>,
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>, from_zero: bool, may_log: bool) -> Self {
        let (low, high) = values
            .fold((f64::INFINITY, 0f64), |(low, high), value| (low.min(value), high.max(value)));
        if may_log && low > 0.0 && high / low >= 12.0 {
            let (low, high) = (low.log10(), high.log10());
            let steps: &[f64] = if high - low > 3.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
            let decades =
                (low.floor() as i32..=high.ceil() as i32).step_by(1 + (high - low) as usize / 8);
            let ticks = decades
                .flat_map(|decade| steps.iter().map(move |step| f64::from(decade) + step.log10()));
            let range = low - 0.04 * (high - low)..high + 0.04 * (high - low);
            return Self {
                ticks: ticks.filter(|tick| range.contains(tick)).collect(),
                range,
                log: true,
            };
        }
        let low = if from_zero { 0.0 } else { low };
        let margin = if high > low { 0.04 * (high - low) } else { 0.5 };
        let range = if from_zero { 0.0 } else { low - margin }..high + margin;
        let mut ticks = RangedCoordf64::from(range.clone()).key_points(8usize);
        if high - low >= 2.0 {
            ticks.retain(|tick| (tick - tick.round()).abs() < 1e-6);
        }
        Self { ticks, range, log: false }
    }

    fn place(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    fn label(&self, tick: f64) -> String {
        let value = if self.log { 10f64.powf(tick) } else { tick };
        if self.log && value > 99_999.0 {
            format!("{value:.0e}")
        } else {
            ((value * 1000.0).round() / 1000.0 + 0.0).to_string()
        }
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range.clone()).map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.clone()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

pub(crate) fn text(canvas: &Canvas, text: &str, at: Pixel, size: u32, anchor: HPos) -> Result<()> {
    let style = TextStyle::from(("sans-serif", size)).pos(Pos::new(anchor, VPos::Center));
    Ok(canvas.draw_text(&printable(text), &style, at)?)
}

pub(crate) fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.into()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}

pub fn draw(chart: &Chart) -> Result<String> {
    let columns =
        if chart.series.iter().all(|series| series.label.chars().count() <= 17) { 3 } else { 2 };
    let height = PLOT_HEIGHT + 14 + LEGEND_ROW * chart.series.len().div_ceil(columns) as u32;
    let mut svg = String::new();
    {
        let canvas = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        canvas.fill(&WHITE)?;
        text(&canvas, &chart.title, (12, 16), 19, HPos::Left)?;
        text(&canvas, &shortened(&chart.subtitle, 80), (12, 36), 15, HPos::Left)?;
        draw_curves(&canvas, chart)?;
        for (index, series) in chart.series.iter().enumerate() {
            let x = 16 + (index % columns) as i32 * (WIDTH as i32 - 16) / columns as i32;
            let y = (PLOT_HEIGHT + 18 + LEGEND_ROW * (index / columns) as u32) as i32;
            stroke(&canvas, series.role, vec![(x, y), (x + 30, y)], &[(x + 15, y)])?;
            text(&canvas, &shortened(&series.label, 32), (x + 36, y), 15, HPos::Left)?;
        }
        canvas.present()?;
    }
    Ok(svg)
}

fn draw_curves(canvas: &Canvas, chart: &Chart) -> Result<()> {
    let points = || chart.series.iter().flat_map(|series| &series.points);
    let mut x = Axis::new(points().map(|point| point.0), false, true);
    let y = Axis::new(
        points()
            .flat_map(|point| [point.1.low, point.1.high])
            .chain(chart.cumulative.then_some(100.0)),
        true,
        !chart.cumulative,
    );
    if !chart.x_names.is_empty() {
        x = Axis {
            range: -0.2..chart.x_names.len() as f64 - 0.8,
            log: false,
            ticks: (0..chart.x_names.len()).map(|at| at as f64).collect(),
        };
    }
    let (area, _) = canvas.split_vertically(PLOT_HEIGHT);
    let mut builder = ChartBuilder::on(&area);
    builder
        .margin_top(54)
        .margin_right(20)
        .margin_left(6)
        .x_label_area_size(44)
        .y_label_area_size(62);
    let mut frame = builder.build_cartesian_2d(x.clone(), y.clone())?;
    let title =
        |label: &str, axis: &Axis| printable(label) + if axis.log { " (log scale)" } else { "" };
    (frame.configure_mesh().light_line_style(TRANSPARENT).bold_line_style(RGBColor(228, 228, 228)))
        .label_style(("sans-serif", 15))
        .x_desc(title(&chart.x_label, &x))
        .y_desc(title(&chart.y_label, &y))
        .x_label_formatter(&|&tick| {
            chart.x_names.get(tick as usize).cloned().unwrap_or_else(|| x.label(tick))
        })
        .y_label_formatter(&|&tick| y.label(tick))
        .draw()?;

    let pixel = |at: f64, value: f64| frame.backend_coord(&(x.place(at), y.place(value)));
    let right = frame.backend_coord(&(x.range.end, 0.0)).0;
    // The band goes under the strategies and f over them, so both show where curves coincide.
    let (band, others): (Vec<&Series>, Vec<_>) =
        chart.series.iter().partition(|series| series.role == Role::LowerBound);
    for series in band.into_iter().chain(others) {
        let marks: Vec<Pixel> =
            series.points.iter().map(|&(at, spread)| pixel(at, spread.mean)).collect();
        let mut path = marks.clone();
        if chart.cumulative {
            let ends = marks.iter().skip(1).map(|next| next.0).chain([right]);
            path = marks.iter().zip(ends).flat_map(|(&mark, end)| [mark, (end, mark.1)]).collect();
        }
        // A reference line has no marker, so a lone point needs some length to be seen.
        if let [(x, y)] = path[..] {
            path = vec![(x - 14, y), (x + 14, y)];
        }
        if let Role::Strategy(index) = series.role {
            for &(at, spread) in series.points.iter().filter(|point| point.1.low < point.1.high) {
                let (low, high) = (pixel(at, spread.low), pixel(at, spread.high));
                let capped = [
                    (low.0 - 4, low.1),
                    (low.0 + 4, low.1),
                    low,
                    high,
                    (high.0 - 4, high.1),
                    (high.0 + 4, high.1),
                ];
                canvas.draw(&PathElement::new(capped, COLOURS[index % COLOURS.len()]))?;
            }
        }
        let spaced: Vec<Pixel> = marks.iter().copied().step_by(marks.len().div_ceil(16)).collect();
        stroke(canvas, series.role, path, if marks.len() == 1 { &marks } else { &spaced })?;
    }
    Ok(())
}

fn stroke(canvas: &Canvas, role: Role, path: Vec<Pixel>, marks: &[Pixel]) -> Result<()> {
    let index = match role {
        Role::Strategy(index) => index,
        // A wide pale band stays visible under an optimal strategy.
        Role::LowerBound => {
            return Ok(
                canvas.draw(&PathElement::new(path, RGBColor(200, 200, 200).stroke_width(7)))?
            );
        }
        Role::Claim => return dashes(canvas, path, 10, RGBColor(130, 130, 130).stroke_width(3)),
        Role::UpperBound => return dashes(canvas, path, 6, BLACK.stroke_width(1)),
        Role::Tau => return dashes(canvas, path, 2, BLACK.stroke_width(2)),
    };
    let style = COLOURS[index % COLOURS.len()].stroke_width(2);
    match index / 5 % 3 {
        0 => canvas.draw(&PathElement::new(path, style))?,
        round => dashes(canvas, path, 4 * round as u32, style)?,
    }
    // Open markers of different sizes can all be seen where curves coincide.
    for &(x, y) in marks {
        match index % 5 {
            0 => canvas.draw(&Circle::new((x, y), 6, style))?,
            1 => canvas.draw(&Rectangle::new([(x - 4, y - 4), (x + 4, y + 4)], style))?,
            2 => canvas.draw(&Cross::new((x, y), 4, style))?,
            3 => canvas.draw(&TriangleMarker::new((x, y), 5, style.filled()))?,
            _ => canvas.draw(&PathElement::new(
                [(x, y - 7), (x + 7, y), (x, y + 7), (x - 7, y), (x, y - 7)],
                style,
            ))?,
        }
    }
    Ok(())
}

fn dashes(canvas: &Canvas, path: Vec<Pixel>, length: u32, style: ShapeStyle) -> Result<()> {
    Ok(canvas.draw(&plotters::element::DashedPathElement::new(path, length, 4, style))?)
}
