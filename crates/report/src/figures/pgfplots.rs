//! A plot for LaTeX, with the axes and the looks of its SVG.

use super::axis::{Axis, shortened};
use super::layout::{Curve, Plot};
use super::style::{Marker, Style};
use crate::tex_text::{escaped, width};
use posetbench_views::Figure;

fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.8e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// TeX has too few digits for an axis that is short beside its values. Such an axis runs from 0 to 1
/// in the file, and only the names of its ticks give the values.
fn is_narrow(axis: &Axis) -> bool {
    let [low, high] = [axis.range.start, axis.range.end].map(|end| axis.value(end));
    high - low < 0.01 * low.abs().max(high.abs())
}

fn position(axis: &Axis, value: f64) -> String {
    number(if is_narrow(axis) { axis.share(value) } else { value })
}

fn coordinates(x: &Axis, y: &Axis, points: impl IntoIterator<Item = (f64, f64)>) -> String {
    let pairs = Vec::from_iter(
        points
            .into_iter()
            .map(|point| format!("({},{})", position(x, point.0), position(y, point.1))),
    );
    format!(
        "coordinates {{{}}}",
        Vec::from_iter(pairs.chunks(6).map(|line| line.join(" "))).join("\n  ")
    )
}

fn keys(letter: char, axis: &Axis, label: &str) -> String {
    let [low, high] = [axis.range.start, axis.range.end].map(|end| position(axis, axis.value(end)));
    let places =
        Vec::from_iter(axis.ticks.iter().map(|tick| position(axis, axis.value(tick.0)))).join(",");
    let names =
        Vec::from_iter(axis.ticks.iter().map(|tick| format!("{{{}}}", escaped(&tick.1)))).join(",");
    let (mode, label) = (
        if axis.log && !is_narrow(axis) { "log" } else { "normal" },
        escaped(&shortened(label, 60)),
    );
    format!(
        "  {letter}mode={mode}, {letter}min={low}, {letter}max={high}, {letter}label={{{label}}},\n  {letter}tick={{{places}}}, {letter}ticklabels={{{names}}},\n"
    )
}

fn colour(Style { colour: [red, green, blue], .. }: Style) -> String {
    format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn looks(Curve { style, is_joined, marks, .. }: &Curve) -> (String, String) {
    let dash = style.dash.map_or(String::new(), |(dash, gap)| {
        format!(", dash pattern=on {}pt off {}pt", f64::from(dash) / 2.0, f64::from(gap) / 2.0)
    });
    let marker = match style.marker {
        None if *is_joined && marks.len() > 1 => "none",
        None => "-, mark size=5pt",
        Some(Marker::Circle) => "o, mark size=3pt",
        Some(Marker::Square) => "square, mark size=2pt",
        Some(Marker::Cross) => "x, mark size=3pt",
        Some(Marker::Triangle) => "triangle*, mark size=2pt",
        Some(Marker::Diamond) => "diamond, mark size=4pt",
        Some(Marker::Plus) => "+, mark size=3.5pt",
        Some(Marker::Dot) => "*, mark size=1.2pt",
    };
    let pen = format!("{}, line width={}pt", colour(*style), f64::from(4 * style.width) / 10.0);
    (format!("{pen}{dash}"), format!("{pen}, mark={marker}, mark options={{solid}}"))
}

pub fn axis(figure: &Figure, Plot { x, y, curves }: &Plot) -> String {
    let labels = Vec::from_iter(curves.iter().map(|curve| shortened(&curve.label, 60)));
    let columns = (330.0 / labels.iter().map(|label| width(label) + 30.0).fold(100.0, f64::max))
        .max(1.0) as u32;
    let mut text = format!(
        "\\begin{{axis}}[width=0.95\\linewidth, height=0.6\\linewidth, font=\\footnotesize, scaled ticks=false,\n  grid=major, grid style={{black!12}},\n{}{}  \
         legend columns={columns}, legend cell align=left, legend style={{at={{(0.5,0)}}, yshift=-3.6em, anchor=north, draw=none}}]\n",
        keys('x', x, &figure.x_labels[0]),
        keys('y', y, &figure.y_label),
    );
    let (floors, others): (Vec<&Curve>, Vec<_>) = curves.iter().partition(|curve| curve.is_floor);
    for curve in floors.into_iter().chain(others) {
        let mut add = |style: &str, points: String| {
            text += &format!("\\addplot[forget plot, {style}]\n  {points};\n")
        };
        let ((line, marker), colour) = (looks(curve), colour(curve.style));
        match curve.band() {
            _ if curve.style.marker.is_none() => {}
            Some(outline) => add(
                &format!("{colour}, fill, fill opacity=0.18, draw=none"),
                coordinates(x, y, outline),
            ),
            None => (curve.marks.iter().filter_map(|mark| Some((mark.x, mark.band?)))).for_each(
                |(at, (low, high))| {
                    add(&format!("{colour}, mark=-"), coordinates(x, y, [(at, low), (at, high)]))
                },
            ),
        }
        if curve.is_joined {
            add(
                &line,
                coordinates(
                    x,
                    y,
                    curve.path(figure.kind.is_cumulative().then(|| x.value(x.range.end))),
                ),
            );
        }
        if !marker.contains("mark=none") {
            add(
                &format!("only marks, {marker}"),
                coordinates(x, y, curve.marked().map(|own| (own.x, own.y))),
            );
        }
        for own in curve.marks.iter().filter(|mark| mark.is_partial) {
            text += &format!(
                "\\node[above right] at (axis cs:{},{}) {{$\\dagger$}};\n",
                position(x, own.x),
                position(y, own.y)
            );
        }
    }
    for (curve, label) in curves.iter().zip(labels) {
        let ((line, marker), only) =
            (looks(curve), if curve.is_joined { "" } else { "only marks, " });
        text += &format!(
            "\\addlegendimage{{{only}{line}, {marker}}}\\addlegendentry{{{}}}\n",
            escaped(&label)
        );
    }
    text + "\\end{axis}\n"
}
