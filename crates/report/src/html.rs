//! The report as one page that needs no network.

use crate::cells::{Cells, cells};
use crate::figures::Drawn;
use crate::summary::{Placed, Summary, provenance};
use crate::table::Table;
use crate::tables::{SIDE_BY_SIDE, by_measure};
use crate::{answer, findings, legend};
use anyhow::Result;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use posetbench_results::Results;
use posetbench_results::text::printable_lines;

/// A family's table stops here, since the table of all cells goes on.
const MAX_LINES: usize = 60;
/// What would end or change a link.
const RESERVED: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'?').add(b'"').add(b'<').add(b'>');

/// `timed` are the plots that depend on the machine, and so have no files.
pub(crate) fn render(report: &Summary, saved: &[Placed], timed: &[Placed]) -> Result<String> {
    let (results, (ranking, ranking_legend)) = (report.results, report.ranking_with_times());
    let saved = saved.iter().map(|(family, own)| Ok((*family, view(own, true)?)));
    let timed = timed.iter().map(|(family, own)| Ok((*family, view(own, false)?)));
    let views = saved.chain(timed).collect::<Result<Vec<_>>>()?;
    let plots = |family: Option<&str>| {
        html! { div.plots { @for (_, own) in views.iter().filter(|view| view.0 == family) { (own) } } }
    };
    let families =
        Vec::from_iter(report.standings.iter().map(|standing| (standing.family, &standing.name)));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
                title { (results.name) " · posetbench" }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                h1 { (results.name) }
                @let is_alarm = |finding: &String| finding.starts_with("WARNING") || finding.ends_with(" failed.");
                @for alarm in report.findings.iter().filter(|own| is_alarm(own)) { p.alarm { (alarm) } }
                // The config's own views are its question, if it has any.
                @if !results.views.is_empty() { div #views { (plots(None)) } }
                @if !report.answers.is_empty() {
                    div #answer {
                        @for own in &report.answers { h2 { (own.title) } (table(own)) }
                        p.note { (answer::legend(&report.answers)) }
                    }
                }
                div #findings {
                    p { (report.findings[0]) }
                    (table(&report.winners))
                    p.note { (findings::winners_legend(&report.standings)) }
                    ul { @for finding in report.findings[1..].iter().filter(|own| !is_alarm(own)) { li { (finding) } } }
                }
                @for reading in &results.readings { p.note { (reading) } }
                nav {
                    a href="#ranking" { (ranking.title) }
                    @for (index, (_, name)) in families.iter().enumerate() { a href={ "#family-" (index) } { (name) } }
                    a href="#cells" { "All cells" }
                    a href="#provenance" { "Provenance" }
                }
                h2 #ranking { (ranking.title) }
                (table(ranking))
                p.note { (ranking_legend) }
                @if results.strategies.len() > 1 { (plots(Some(""))) }
                @for (index, (family, name)) in families.iter().enumerate() {
                    h2 id={ "family-" (index) } { (name) }
                    (lines(report, family))
                    (plots(Some(family)))
                    @for omission in report.omissions_of(family) { p.note.omitted { (omission) } }
                }
                @if !report.remarks.is_empty() {
                    h2 { "Remarks" }
                    ul.remarks { @for remark in &report.remarks { li { (remark) } } }
                }
                (all_cells(results))
                h2 #provenance { "Provenance" }
                ul { @for fact in provenance(results) { li { (fact) } } li { "experiment " (results.experiment) } }
                pre { (results.config) }
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    // Done to the whole page, so that no field can be forgotten.
    Ok(printable_lines(&page.into_string()))
}

/// With links to its files in `views/`, or else with those files in the links.
fn view(own: &Drawn, is_saved: bool) -> Result<Markup> {
    let (figure, encoded) =
        (&own.figure, |text: &str| utf8_percent_encode(text, RESERVED).to_string());
    let mut links = Vec::new();
    for (name, ending) in [("SVG", "svg"), ("CSV", "csv"), ("LaTeX", "tex")] {
        let file = format!("{}.{ending}", figure.name);
        let inline = |text: &str| {
            (format!("data:application/octet-stream,{}", encoded(text)), Some(file.clone()))
        };
        let (href, download) = match ending {
            _ if is_saved => (format!("views/{}", encoded(&file)), None),
            "svg" => inline(&own.svg),
            "csv" => inline(&own.csv()?),
            _ => inline(&own.latex()),
        };
        links.push(html! { a href=(href) download=[download] { (name) } });
    }
    let links = html! { figcaption { @for link in links { (link) " " } } };
    Ok(html! {
        @if let Some(rows) = &own.table {
            figure.whole { h3 { (figure.title) } p.note { (figure.subtitle) } (table(rows)) p.note { (own.notes.join(" ")) } (links) }
        } @else {
            figure { div.plot role="img" aria-label={ (figure.title) ", " (figure.subtitle) } { (PreEscaped(&own.svg)) } (links) }
        }
    })
}

/// The tables of a family, and their legend.
fn lines(report: &Summary, family: &str) -> Markup {
    let is_brief = |name: &str| !["degree", "height"].contains(&name);
    let own = report.tables.iter().filter(|table| table.0 == family);
    let mut tables =
        Vec::from_iter(own.map(|table| {
            table.1.select(|column| !column.group.is_empty() || is_brief(&column.name))
        }));
    let mut room = MAX_LINES;
    let all: usize = tables.iter().map(|table| table.rows.len()).sum();
    for table in &mut tables {
        table.rows.truncate(room);
        room -= table.rows.len();
    }
    tables.retain(|table| !table.rows.is_empty());
    let is_crowded = report.results.strategies.len() > SIDE_BY_SIDE;
    let laid_out = |table: &Table| {
        let table = table.with_unit().without_common_poset();
        if is_crowded { by_measure(&table).into() } else { vec![table] }
    };
    let shown = Vec::from_iter(&tables);
    html! {
        @for own in tables.iter().flat_map(laid_out) { h3 { (own.title) } (table(&own)) }
        @if all > MAX_LINES { p.note { "These are the first " (MAX_LINES) " of " (all) " lines. " a href="#cells" { "All cells" } " and report.md have the rest." } }
        (terms(legend::entries(&shown).into_iter().chain(legend::has_best(&shown).then_some(("bold", "The best figure of its line.")))))
    }
}

fn terms<'a>(entries: impl IntoIterator<Item = (&'a str, &'a str)>) -> Markup {
    html! { dl.note { @for (term, meaning) in entries { dt { span class=(term) { (term) } } dd { (meaning) } } } }
}

/// A browser would break a label at any hyphen.
fn heading(text: &str) -> Markup {
    html! { @for (at, part) in text.split('(').enumerate() { @if at > 0 { wbr; } span { @if at > 0 { "(" } (part) } } }
}

fn table(table: &Table) -> Markup {
    let has_groups = table.columns.iter().any(|column| !column.group.is_empty());
    html! {
        div.scroll { table data-keys=(table.keys) { thead {
                @if has_groups { tr { @for group in table.groups() { th.group colspan=(group.len()) { (heading(&table.columns[group.start].group)) } } } }
                tr { @for column in &table.columns {
                    th.number[column.numeric] data-group=[has_groups.then_some(&column.group)] { (heading(&column.name)) }
                } }
            }
            tbody { @for row in &table.rows {
                tr { @for (cell, column) in row.iter().zip(&table.columns) { td.number[column.numeric].best[cell.best] { (cell.text) } } }
            } }
        } }
    }
}

fn all_cells(results: &Results) -> Markup {
    let Cells { json, count, legend } = cells(results);
    let optimum = (
        "optimum",
        "One number is proven. In a–b, no plan can beat a, and the best plan found needs b.",
    );
    html! {
        h2 #cells { "All cells" }
        p.note {
            "Click a heading to sort. The filter takes words, and conditions on any column."
            @if count < results.rows.len() {
                " This table holds " (count) " of the " (results.rows.len()) " rows, those with a message first; results.csv has all."
            }
        }
        div.controls {
            input #filter type="search" autocomplete="off" placeholder="As in: tree k = 3 nodes > 100" aria-label="Filter";
            select #state autocomplete="off" aria-label="State" { option value="" { "every state" } }
            button #previous { "Previous" }
            button #next { "Next" }
            span #count aria-live="polite" {}
        }
        noscript { p { "This table needs JavaScript; results.csv holds the same rows." } }
        div.scroll { table #rows { thead { tr {} } tbody {} } }
        (terms([optimum].into_iter().chain(legend)))
        // With `<` escaped, no label can close the element.
        script #data type="application/json" { (PreEscaped(json.replace('<', "\\u003c"))) }
    }
}
