//! A figure in each format: CSV, SVG and LaTeX.

mod axis;
mod layout;
mod pgfplots;
mod style;
pub(crate) mod svg;
mod tabular;

pub(crate) use axis::shortened;

use crate::table::Table;
use anyhow::Result;
use posetbench_results::text::{printable, spreadsheet_text};
use posetbench_results::view::Kind;
use posetbench_views::{Figure, Key};

const CSV_HEADING: &str = "series,x,y,count,missing,low,high,witness";

/// A figure with its picture, which several formats share.
pub struct Drawn {
    pub figure: Figure,
    pub svg: String,
    /// Only for a view of that kind.
    pub table: Option<Table>,
    /// The figure's, and those on how it is drawn.
    pub notes: Vec<String>,
    /// The body of a plot in LaTeX.
    axis: String,
}

impl Drawn {
    pub fn new(figure: Figure) -> Result<Self> {
        let mut notes = figure.notes.clone();
        if figure.points().any(layout::is_partial) && !figure.kind.is_cumulative() {
            notes.push("† marks a point that lacks some of its rows.".into());
        }
        if figure.kind == Kind::Table {
            let table = tabular::of(&figure, &mut notes);
            let svg = svg::table(&figure, &table, &notes)?;
            return Ok(Self { figure, svg, table: Some(table), notes, axis: String::new() });
        }
        let plot = layout::Plot::of(&figure, &mut notes);
        let (svg, axis) = (svg::plot(&figure, &plot, &notes)?, pgfplots::axis(&figure, &plot));
        Ok(Self { figure, svg, table: None, notes, axis })
    }

    pub fn csv(&self) -> Result<String> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(CSV_HEADING.split(','))?;
        let key = |key: &Key| {
            if key.number().is_some() {
                key.to_string()
            } else {
                spreadsheet_text(&key.to_string())
            }
        };
        for series in &self.figure.series {
            let name = spreadsheet_text(&series.name);
            for point in &series.points {
                let (x, (low, high)) =
                    (Vec::from_iter(point.x.iter().map(key)).join(", "), point.band.unzip());
                let [y, low, high] =
                    [point.y, low, high].map(|number| number.map(|number| number.to_string()));
                writer.serialize((
                    &name,
                    x,
                    y,
                    point.count,
                    point.missing,
                    low,
                    high,
                    point.witness.as_deref().map(spreadsheet_text),
                ))?;
            }
        }
        Ok(String::from_utf8(writer.into_inner()?)?)
    }

    /// A float, to be `\input` as it is.
    pub fn latex(&self) -> String {
        let Figure { title, subtitle, name, written, .. } = &self.figure;
        let heading = match subtitle.strip_prefix("where ") {
            _ if subtitle.is_empty() => title.clone(),
            Some(_) => format!("{title}, {subtitle}"),
            None => format!("{title}: {subtitle}"),
        };
        let stop = if heading.ends_with(['.', '?', '!']) { "" } else { "." };
        // TeX would set each backtick around a name as an opening quote.
        let notes =
            String::from_iter(self.notes.iter().map(|note| format!(" {}", note.replace('`', ""))));
        let caption = printable(&format!("{heading}{stop}{notes}"));
        let label = format!("\\label{{view:{}}}", label(name));
        match &self.table {
            Some(table) => {
                let floats =
                    crate::booktabs::floats(&Table { title: caption, ..table.select(|_| true) });
                format!(
                    "% Needs \\usepackage{{booktabs}}.\n{}",
                    crate::booktabs::joined(floats).replacen(
                        "\\smallskip",
                        &format!("{label}\\smallskip"),
                        1
                    )
                )
            }
            None => format!(
                "% Needs \\usepackage{{pgfplots}}.\n\\begin{{figure}}[htbp]\n\\centering\n\\begin{{tikzpicture}}\n{}\\end{{tikzpicture}}\n\\caption{{{}}}{label}\n\\end{{figure}}\n",
                self.axis,
                crate::tex_maths::with_maths(&caption, written)
            ),
        }
    }
}

/// LaTeX takes only ASCII in a label, so another letter goes by its number.
fn label(name: &str) -> String {
    let spelt = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if c.is_ascii() => "-".into(),
        _ => format!("u{:x}", u32::from(c)),
    };
    name.chars().map(spelt).collect()
}
