//! A plot for LaTeX, with the axes and the looks of its SVG.

use super::axis::{Axis, shortened};
use super::layout::{Curve, Plot};
use super::style::{Marker, Style};
use crate::tex_maths::with_maths;
use crate::tex_text::{COLUMN_WIDTH, FONT, escaped, lines_of, width};
use posetbench_views::Figure;

/// The height of a line of text, in points.
const LINE: f64 = 9.5;
/// The height of the axis in one column of two.
const HEIGHT: f64 = 0.55 * COLUMN_WIDTH;
/// No more names fit along an axis, even at a slant, and none has more letters.
const MAX_NAMES: usize = 16;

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

fn widest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|tick| width(&tick.1)).fold(0.0, f64::max)
}

/// The ticks that fit along an x axis of that width, and whether they must slant.
fn spaced(axis: &Axis, room: f64) -> (Vec<(f64, String)>, bool) {
    let named =
        (0..).map(f64::from).zip(&axis.names).step_by(axis.names.len().div_ceil(MAX_NAMES).max(1));
    let named = Vec::from_iter(named.map(|(at, name)| (at, fitted(name, 75.0))));
    let fit = |ticks: &[(f64, String)]| {
        let place = |tick: &(f64, String)| room * axis.share(axis.value(tick.0));
        ticks.windows(2).all(|pair| {
            place(&pair[1]) - place(&pair[0]) > (width(&pair[0].1) + width(&pair[1].1)) / 2.0 + 2.0
        })
    };
    if !named.is_empty() {
        return (named.clone(), !fit(&named));
    }
    let mut thinned =
        (1..=axis.ticks.len()).map(|step| Vec::from_iter(axis.ticks.iter().cloned().step_by(step)));
    (thinned.find(|ticks| fit(ticks)).unwrap_or_default(), false)
}

/// Shortened to that width.
fn fitted(text: &str, room: f64) -> String {
    (3..=60)
        .rev()
        .map(|most| shortened(text, most))
        .find(|own| width(own) <= room)
        .unwrap_or("…".into())
}

/// A label in lines of at most that width, and their number. TeX breaks one that has maths.
fn wrapped(label: &str, written: &[String], room: f64) -> (String, usize) {
    let (set, short) = (with_maths(label, written), shortened(label, 100));
    let fits = |lines: &Vec<String>| lines.iter().all(|line| width(line) <= room);
    let lines = (20..=(room / 3.5) as usize)
        .rev()
        .map(|letters| lines_of(&short, letters))
        .find(fits)
        .unwrap_or(lines_of(&short, 20));
    match (set != escaped(label), (width(label) / room).ceil() as usize) {
        (true, ..=1) => (set, 1),
        (true, lines) => (format!("\\parbox{{{room:.0}pt}}{{\\centering {set}}}"), lines),
        (false, _) => {
            (Vec::from_iter(lines.iter().map(|line| escaped(line))).join("\\\\"), lines.len())
        }
    }
}

fn keys(letter: char, axis: &Axis, ticks: &[(f64, String)], label: &str) -> String {
    let [low, high] = [axis.range.start, axis.range.end].map(|end| position(axis, axis.value(end)));
    let places =
        Vec::from_iter(ticks.iter().map(|tick| position(axis, axis.value(tick.0)))).join(",");
    let names =
        Vec::from_iter(ticks.iter().map(|tick| format!("{{{}}}", escaped(&tick.1)))).join(",");
    let mode = if axis.log && !is_narrow(axis) { "log" } else { "normal" };
    format!(
        "  {letter}mode={mode}, {letter}min={low}, {letter}max={high}, {letter}label={{{label}}}, {letter}label near ticks, {letter}label style={{align=center}},\n  {letter}tick={{{places}}}, {letter}ticklabels={{{names}}},\n"
    )
}

/// The options of the axis, and the entries of its legend. They fit one column of two, and stretch to a wider one.
fn frame(figure: &Figure, Plot { x, y, curves }: &Plot) -> (String, Vec<String>) {
    let (y_label, lines) = wrapped(&figure.y_label, &figure.written, HEIGHT + 15.0);
    let left = widest(&y.ticks) + LINE * lines as f64 + 14.0;
    let (ticks, is_slanted) = spaced(x, COLUMN_WIDTH - left - 15.0);
    // A name reaches past the end of the axis by half its width, or by most of it at a slant.
    let (left, right) = match is_slanted {
        true => (left.max(0.72 * widest(&ticks) + 8.0), 3.0),
        false => (left, ticks.last().map_or(0.0, |tick| width(&tick.1)) / 2.0 + 6.0),
    };
    let x_label = wrapped(&figure.x_labels[0], &figure.written, COLUMN_WIDTH - left - right).0;
    let slant = if is_slanted {
        "  xticklabel style={rotate=45, anchor=north east, inner sep=1pt},\n"
    } else {
        ""
    };
    // The legend stands above the axis, where it can cover nothing.
    let room = COLUMN_WIDTH - right - 8.0;
    let each = curves.iter().map(|curve| width(&curve.label) + 28.0).fold(50.0, f64::max);
    let entry = |curve: &Curve| wrapped(&curve.label, curve.written.as_slice(), room - 30.0).0;
    let options = format!(
        "scale only axis, width={{\\linewidth-{:.0}pt}}, height={{{HEIGHT:.0}pt+0.2*(\\linewidth-{COLUMN_WIDTH}pt)}}, font={FONT}, scaled ticks=false,\n  grid=major, grid style={{black!12}},\n{}{slant}{}  \
         legend columns={}, legend cell align=left, legend style={{at={{(1,1)}}, yshift=4pt, anchor=south east, draw=none, inner sep=0pt, cells={{align=left}}, nodes={{inner xsep=3pt, inner ysep=1pt}}}}",
        left + right,
        keys('x', x, &ticks, &x_label),
        keys('y', y, &y.ticks, &y_label),
        (room / each).max(1.0) as u32,
    );
    (options, curves.iter().map(entry).collect())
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

pub fn axis(figure: &Figure, plot @ Plot { x, y, curves }: &Plot) -> String {
    let (options, labels) = frame(figure, plot);
    let mut text = format!("\\begin{{axis}}[{options}]\n");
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
        text += &format!("\\addlegendimage{{{only}{line}, {marker}}}\\addlegendentry{{{label}}}\n");
    }
    text + "\\end{axis}\n"
}
