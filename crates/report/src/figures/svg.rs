//! A figure as SVG, drawn with plotters.

use super::axis::{Axis, shortened};
use super::layout::{Curve, Plot};
use super::style::{Marker, Style};
use crate::table::Table;
use anyhow::Result;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use posetbench_results::text::printable;
use posetbench_views::Figure;

const WIDTH: u32 = 520;
const HEADING: u32 = 54;
const PLOT_HEIGHT: u32 = 340;
const ROW: u32 = 20;
const NOTE_ROW: u32 = 15;
/// The width of a character of a table, and rather too much than too little.
const LETTER: u32 = 8;

pub(crate) type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Pixel = (i32, i32);

pub(crate) fn text(canvas: &Canvas, text: &str, at: Pixel, size: u32, anchor: HPos) -> Result<()> {
    let style = TextStyle::from(("sans-serif", size)).pos(Pos::new(anchor, VPos::Center));
    Ok(canvas.draw_text(&printable(text), &style, at)?)
}

/// A page with the heading above `body`, and the notes below.
fn page(
    figure: &Figure,
    (width, height): (u32, u32),
    notes: &[String],
    body: impl FnOnce(&Canvas) -> Result<()>,
) -> Result<String> {
    let room = (width as usize - 24) * 10 / 58;
    let lines =
        Vec::from_iter(notes.iter().flat_map(|note| crate::text::heading_lines(note, room, room)));
    let mut svg = String::new();
    let canvas =
        SVGBackend::with_string(&mut svg, (width, height + 6 + NOTE_ROW * lines.len() as u32))
            .into_drawing_area();
    canvas.fill(&WHITE)?;
    text(&canvas, &shortened(&figure.title, room * 3 / 4), (12, 16), 19, HPos::Left)?;
    text(&canvas, &shortened(&figure.subtitle, room * 9 / 10), (12, 36), 15, HPos::Left)?;
    body(&canvas)?;
    for (line, y) in lines.iter().zip((height as i32 + 6..).step_by(NOTE_ROW as usize)) {
        text(&canvas, line, (12, y), 13, HPos::Left)?;
    }
    canvas.present()?;
    drop(canvas);
    Ok(svg)
}

pub fn table(figure: &Figure, table: &Table, notes: &[String]) -> Result<String> {
    let headings = Vec::from_iter(table.columns.iter().map(|column| &*column.name));
    let rows = Vec::from_iter(
        [headings]
            .into_iter()
            .chain(table.rows.iter().map(|row| row.iter().map(|cell| &*cell.text).collect())),
    );
    let width = |at: usize| {
        rows.iter()
            .map(|row| row[at].chars().count().min(40) as u32 * LETTER + 14)
            .max()
            .unwrap_or(0)
    };
    let widths = Vec::from_iter((0..table.columns.len()).map(width));
    let (right, bottom) = (12 + widths.iter().sum::<u32>(), HEADING + ROW * rows.len() as u32);
    page(figure, (WIDTH.max(right + 12), bottom + 8), notes, |canvas| {
        for (row, y) in rows.iter().zip(((HEADING + ROW / 2) as i32..).step_by(ROW as usize)) {
            let mut left = 12;
            for ((cell, column), &width) in row.iter().zip(&table.columns).zip(&widths) {
                let (x, anchor) = if column.numeric {
                    (left + width - 6, HPos::Right)
                } else {
                    (left + 6, HPos::Left)
                };
                text(canvas, &shortened(cell, 40), (x as i32, y), 16, anchor)?;
                left += width;
            }
        }
        let rule = |y: u32| {
            canvas.draw(&PathElement::new([(12, y as i32), (right as i32, y as i32)], BLACK))
        };
        Ok([HEADING, HEADING + ROW, bottom].into_iter().try_for_each(rule)?)
    })
}

pub fn plot(figure: &Figure, plot: &Plot, notes: &[String]) -> Result<String> {
    let longest = plot.curves.iter().map(|curve| curve.label.chars().count()).max().unwrap_or(0);
    let columns = 1 + usize::from(longest <= 32) + usize::from(longest <= 17);
    let height = PLOT_HEIGHT + 14 + ROW * plot.curves.len().div_ceil(columns) as u32;
    page(figure, (WIDTH, height), notes, |canvas| {
        draw_curves(canvas, figure, plot)?;
        for (index, curve) in plot.curves.iter().enumerate() {
            let x = 16 + (index % columns) as i32 * (WIDTH as i32 - 16) / columns as i32;
            let y = (PLOT_HEIGHT + 18 + ROW * (index / columns) as u32) as i32;
            if curve.is_joined || curve.style.marker.is_none() {
                stroke(canvas, curve.style, vec![(x, y), (x + 30, y)])?;
            }
            mark(canvas, curve.style, (x + 15, y))?;
            text(canvas, &shortened(&curve.label, 68), (x + 36, y), 15, HPos::Left)?;
        }
        Ok(())
    })
}

fn draw_curves(canvas: &Canvas, figure: &Figure, Plot { x, y, curves }: &Plot) -> Result<()> {
    let (area, _) = canvas.split_vertically(PLOT_HEIGHT);
    let mut builder = ChartBuilder::on(&area);
    builder
        .margin_top(HEADING)
        .margin_right(20)
        .margin_left(6)
        .x_label_area_size(44)
        .y_label_area_size(62);
    let mut frame = builder.build_cartesian_2d(x.clone(), y.clone())?;
    let title = |label: &str, axis: &Axis, most| {
        printable(&shortened(label, most)) + if axis.log { " (log scale)" } else { "" }
    };
    let tick = |axis: &Axis, at: f64| {
        axis.ticks
            .iter()
            .find(|tick| tick.0 == at)
            .map(|tick| printable(&tick.1))
            .unwrap_or_default()
    };
    (frame.configure_mesh().light_line_style(TRANSPARENT).bold_line_style(RGBColor(228, 228, 228)))
        .label_style(("sans-serif", 15))
        .x_desc(title(&figure.x_labels[0], x, 60))
        .y_desc(title(&figure.y_label, y, 40))
        .x_label_formatter(&|&at| tick(x, at))
        .y_label_formatter(&|&at| tick(y, at))
        .draw()?;

    let pixel = |(at, value): (f64, f64)| frame.backend_coord(&(x.place(at), y.place(value)));
    // A floor goes under the strategies and f over them, so both show where curves coincide.
    let (floors, others): (Vec<&Curve>, Vec<_>) = curves.iter().partition(|curve| curve.is_floor);
    for curve @ &Curve { style, .. } in floors.into_iter().chain(others) {
        match curve.band() {
            _ if style.marker.is_none() => {}
            Some(outline) => canvas.draw(&Polygon::new(
                Vec::from_iter(outline.into_iter().map(pixel)),
                colour(style).mix(0.18),
            ))?,
            None => {
                for (at, band) in curve.marks.iter().filter_map(|mark| Some((mark.x, mark.band?))) {
                    let ((x, low), (_, high)) = (pixel((at, band.0)), pixel((at, band.1)));
                    let capped = [
                        (x - 4, low),
                        (x + 4, low),
                        (x, low),
                        (x, high),
                        (x - 4, high),
                        (x + 4, high),
                    ];
                    canvas.draw(&PathElement::new(capped, colour(style)))?;
                }
            }
        }
        let path = Vec::from_iter(
            curve
                .path(figure.kind.is_cumulative().then(|| x.value(x.range.end)))
                .into_iter()
                .map(pixel),
        );
        if curve.is_joined && path.len() > 1 {
            stroke(canvas, style, path)?;
        } else if style.marker.is_none() {
            // A reference has no marker, so a lone point needs some length to be seen.
            path.into_iter()
                .try_for_each(|(x, y)| stroke(canvas, style, vec![(x - 10, y), (x + 10, y)]))?;
        }
        curve.marked().try_for_each(|own| mark(canvas, style, pixel((own.x, own.y))))?;
        for (x, y) in
            curve.marks.iter().filter(|mark| mark.is_partial).map(|mark| pixel((mark.x, mark.y)))
        {
            text(canvas, "†", (x + 10, y - 9), 15, HPos::Center)?;
        }
    }
    Ok(())
}

fn colour(Style { colour: [red, green, blue], .. }: Style) -> RGBColor {
    RGBColor(red, green, blue)
}

fn stroke(canvas: &Canvas, style: Style, path: Vec<Pixel>) -> Result<()> {
    let pen = colour(style).stroke_width(style.width);
    Ok(match style.dash {
        Some((dash, gap)) => canvas.draw(&DashedPathElement::new(path, dash, gap, pen)),
        None => canvas.draw(&PathElement::new(path, pen)),
    }?)
}

fn mark(canvas: &Canvas, style: Style, (x, y): Pixel) -> Result<()> {
    let pen = colour(style).stroke_width(2);
    let through = |offsets: &[Pixel]| {
        canvas.draw(&PathElement::new(
            Vec::from_iter(offsets.iter().map(|offset| (x + offset.0, y + offset.1))),
            pen,
        ))
    };
    Ok(match style.marker {
        None => Ok(()),
        Some(Marker::Circle) => canvas.draw(&Circle::new((x, y), 6, pen)),
        Some(Marker::Square) => canvas.draw(&Rectangle::new([(x - 4, y - 4), (x + 4, y + 4)], pen)),
        Some(Marker::Cross) => canvas.draw(&Cross::new((x, y), 4, pen)),
        Some(Marker::Triangle) => canvas.draw(&TriangleMarker::new((x, y), 5, pen.filled())),
        Some(Marker::Diamond) => through(&[(0, -7), (7, 0), (0, 7), (-7, 0), (0, -7)]),
        Some(Marker::Plus) => through(&[(-7, 0), (7, 0), (0, 0), (0, -7), (0, 7)]),
        Some(Marker::Dot) => canvas.draw(&Circle::new((x, y), 3, pen.filled())),
    }?)
}
