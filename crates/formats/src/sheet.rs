//! A sheet of an xlsx or xls workbook, as a table.

use crate::document::Notes;
use crate::error::{Problem, quoted};
use crate::foreign;
use crate::graph::Graph;
use crate::options::{Column, Format, ReadOptions};
use crate::source::MAX_BYTES;
use crate::table::{self, Rows};
use calamine::{CellErrorType, Data, DataRef, Reader, Xls, Xlsx};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// Counting the empty ones before the last of each row.
const MAX_CELLS: usize = 100_000_000;
/// The text of a sheet, where one shared string can fill any number of cells; and any part that is held whole.
const MAX_TEXT: usize = 1 << 28;

enum Workbook<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Xls(Box<Xls<Cursor<&'a [u8]>>>),
}

fn damaged(error: impl std::fmt::Display) -> Problem {
    Problem::new(format!("it cannot be read as a workbook ({error}); save the sheet as CSV"))
}

/// calamine panics on some damaged files. That is bad input, so it is caught, and not printed.
fn guarded<T>(call: impl FnOnce() -> Result<T, Problem>) -> Result<T, Problem> {
    thread_local!(static QUIET: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !QUIET.get() {
                print(info)
            }
        }));
    });
    QUIET.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    QUIET.set(false);
    result.unwrap_or_else(|_| Err(damaged("it is damaged")))
}

/// The rows of the sheet that `options` names, or else of the only one that has any.
pub(crate) fn only_table(
    bytes: &[u8],
    options: &ReadOptions,
    as_shown: bool,
) -> Result<Rows<'static>, Problem> {
    let mut workbook = guarded(|| Workbook::open(bytes))?;
    let (all, mut found) = (workbook.names(), Vec::new());
    for (_, name) in (1..).zip(&all).filter(|sheet| is_wanted(sheet, options)) {
        found.push(guarded(|| workbook.rows(name, options.skip_lines, as_shown))?);
        found.retain(|rows| rows.len() > 0);
    }
    let unclear = || {
        Problem::new(format!(
            "set ⟨sheet⟩ to the one with the table; it has {}",
            listed(&Vec::from_iter(&all))
        ))
    };
    found.pop().filter(|_| found.is_empty()).ok_or_else(unclear)
}

fn is_wanted((number, name): &(usize, &String), options: &ReadOptions) -> bool {
    match &options.sheet {
        Some(Column::Number(given)) => given.get() == *number,
        Some(Column::Name(given)) => given.to_lowercase() == name.to_lowercase(),
        None => true,
    }
}

fn listed(names: &[&String]) -> String {
    names.iter().take(20).map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
}

pub(crate) fn parse(
    bytes: &[u8],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Format, Graph), Problem> {
    let format = options.format.unwrap_or(Format::Table);
    if ![
        Format::Table,
        Format::Edges,
        Format::Levels,
        Format::Paths,
        Format::Codes,
        Format::Adjacency,
    ]
    .contains(&format)
    {
        return Err(Problem::new(format!(
            "a workbook holds tables, so it cannot be read as {}; remove ⟨format⟩",
            format.name()
        )));
    }
    options
        .check_for(if format == Format::Paths { Format::Table } else { format }, true)
        .map_err(Problem::new)?;
    let mut workbook = guarded(|| Workbook::open(bytes))?;
    let all = workbook.names();
    let (mut read, mut refused) = (Vec::new(), Vec::new());
    for (_, name) in (1..).zip(&all).filter(|sheet| is_wanted(sheet, options)) {
        let (rows, mut own) =
            (guarded(|| workbook.rows(name, options.skip_lines, true))?, Notes::default());
        let size = rows.len();
        let found = table::read(&rows, options, &mut own);
        notes.ranking.append(&mut own.ranking);
        match found {
            Ok(found) => read.push((name, found, own)),
            Err(problem) => refused.extend((size > 0).then_some((size, name, problem))),
        }
    }
    // Notes and lists of names read as posets without edges.
    if read.iter().any(|sheet| sheet.1.1.has_edges()) || !refused.is_empty() {
        read.retain(|sheet| sheet.1.1.has_edges());
    }
    let in_sheet = |name: &String, options: &ReadOptions| {
        let number = || {
            all.iter()
                .position(|other| other == name)
                .and_then(|at| (at + 1).try_into().ok())
                .map(Column::Number)
        };
        let sheet = if name.parse::<usize>().is_ok() || name.starts_with('-') {
            number()
        } else {
            Some(Column::Name(name.clone()))
        };
        ReadOptions {
            sheet: options.sheet.clone().or(sheet.filter(|_| all.len() > 1)),
            ..options.clone()
        }
    };
    let doubted =
        Vec::from_iter(refused.iter().flat_map(|(_, name, problem)| {
            problem.offers.iter().map(|offer| in_sheet(name, offer))
        }));
    let size = read.first().map_or(usize::MAX, |sheet| sheet.1.1.len());
    if read.len() > 1 || refused.iter().any(|sheet| sheet.0 > size && !sheet.2.offers.is_empty()) {
        let offers = read.iter().map(|sheet| in_sheet(sheet.0, options)).chain(doubted);
        return Err(Problem::new("several sheets can hold a poset").offering(offers));
    }
    let Some((name, (format, graph), own)) = read.pop() else {
        return Err(match refused.into_iter().max_by_key(|sheet| sheet.0) {
            Some((_, name, problem)) => Problem {
                message: format!("in the sheet {}, {}", quoted(name), problem.message),
                offers: doubted,
                ..problem
            },
            None if options.sheet.is_some() => Problem::new(format!(
                "that ⟨sheet⟩ is missing or empty; it has {}",
                listed(&Vec::from_iter(&all))
            )),
            None => Problem::new("all its sheets are empty"),
        });
    };
    if let Some((_, other, _)) =
        refused.iter().find(|sheet| sheet.0 > graph.labels().count() as usize)
    {
        notes.warnings.push(format!(
            "the sheet {} is read, as the larger {} gives no poset; set ⟨sheet⟩ to be sure",
            quoted(name),
            quoted(other)
        ));
    }
    notes.details.push(("sheet", quoted(name)));
    notes.details.extend(own.details);
    notes.warnings.extend(own.warnings);
    notes.reading = if all.len() > 1 {
        format!("in the sheet {}, {}", quoted(name), own.reading)
    } else {
        own.reading
    };
    Ok((format, graph))
}

impl<'a> Workbook<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self, Problem> {
        if !bytes.starts_with(b"PK") {
            return Ok(Self::Xls(Box::new(Xls::new(Cursor::new(bytes)).map_err(damaged)?)));
        }
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if archive.by_name("xl/workbook.xml").is_err() {
            return Err(
                match archive.by_name("content.xml").is_ok()
                    || archive.index_for_name("xl/workbook.bin").is_some()
                {
                    true => {
                        foreign::refusal("an OpenDocument or xlsb file", "save it as xlsx or CSV")
                    }
                    false => {
                        foreign::refusal("a zip archive", "unpack it, and name the file inside")
                    }
                },
            );
        }
        // The sizes that an archive records can be wrong, so each part is measured.
        let mut room = MAX_BYTES + 1;
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(damaged)?;
            let is_held = ["sharedstrings.xml", "styles.xml"]
                .iter()
                .any(|name| part.name_raw().to_ascii_lowercase().ends_with(name.as_bytes()));
            let length =
                std::io::copy(&mut part.take(room), &mut std::io::sink()).map_err(damaged)?;
            if is_held && length > MAX_TEXT as u64 {
                return Err(too_much_text());
            }
            room -= length;
            if room == 0 {
                return Err(Problem::new("it is larger than the limit of 1 GiB once unpacked"));
            }
        }
        Ok(Self::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?)))
    }

    fn names(&self) -> Vec<String> {
        let sheets = match self {
            Self::Xlsx(book) => book.sheets_metadata(),
            Self::Xls(book) => book.sheets_metadata(),
        };
        sheets
            .iter()
            .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet)
            .map(|sheet| sheet.name.clone())
            .collect()
    }

    /// Rows and columns keep the numbers that the sheet shows.
    fn rows(
        &mut self,
        name: &str,
        skipped: usize,
        as_shown: bool,
    ) -> Result<Rows<'static>, Problem> {
        let (mut rows, mut cells, mut line) = (Rows::default(), Vec::<String>::new(), 0);
        let (mut count, mut bytes, mut width, mut has_gaps) = (0, 0, 0, false);
        let merges = match self {
            Self::Xlsx(book) => book.merge_cells_by_sheet_name(name).map_err(damaged)?,
            Self::Xls(book) => book.merge_cells_by_sheet_name(name).map_err(damaged)?,
        };
        let last_rows =
            FxHashMap::from_iter(merges.iter().map(|own| (own.start, own.end.0 as usize)));
        // By column: the text of a merged cell, and the last row that it covers.
        let (mut merged, mut flaws) = (BTreeMap::<usize, (String, usize)>::new(), BTreeMap::new());
        let mut flaw = |(row, column): (u32, u32), what: &str| {
            let why = || format!("the cell in row {} and column {} {what}", row + 1, column + 1);
            flaws.extend(
                (row as usize >= skipped && !flaws.contains_key(&(column as usize)))
                    .then(|| (column as usize, (row as usize + 1, why()))),
            );
        };
        let mut add = |(row, column): (usize, usize), text: String| {
            if row + 1 != line && !cells.is_empty() {
                merged.retain(|_, own| own.1 + 1 >= line);
                for (&at, (text, _)) in &merged {
                    cells.resize(cells.len().max(at + 1), String::new());
                    bytes += text.len();
                    cells[at].clone_from(text);
                }
                // As when it is saved as CSV, a row does not end at its last value.
                width = cells.len().max(width);
                count += width;
                rows.push(
                    cells.iter().map(|cell| cell.trim()).chain(std::iter::repeat("")).take(width),
                    line,
                );
                cells.clear();
            }
            (line, bytes) = (row + 1, bytes + text.len());
            merged.extend(
                last_rows
                    .get(&(row as u32, column as u32))
                    .filter(|_| !text.is_empty())
                    .map(|&last| (column, (text.clone(), last))),
            );
            if count + column > MAX_CELLS {
                return Err(Problem::new(format!(
                    "the sheet {} has more cells than the limit of {MAX_CELLS}",
                    quoted(name)
                )));
            }
            if row >= skipped && !text.is_empty() && column >= cells.len() {
                cells.resize(column, String::new());
                cells.push(text);
            }
            if bytes > MAX_TEXT { Err(too_much_text()) } else { Ok(()) }
        };
        match self {
            // Cell by cell, since one in the far corner would make a whole range fill the memory.
            Self::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
                // A mark between thousands is no part of an id, and another column may show that id without it.
                let codes = reader
                    .styles()
                    .iter()
                    .map(|style| Some(&*style.number_format.as_ref()?.format_code));
                let codes = codes.map(|code| {
                    code.filter(|code| {
                        as_shown && !["General", "@"].contains(code) && !code.contains("#,#")
                    })
                });
                let formats =
                    Vec::from_iter(codes.map(|code| ssfmt::NumberFormat::parse(code?).ok()));
                while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
                    let (row, column) = cell.get_position();
                    let text = match (cell.get_value(), formats.get(style)) {
                        (&DataRef::Float(number), Some(Some(format))) => {
                            format.format(number, &Default::default())
                        }
                        (DataRef::DateTime(date), Some(Some(format))) => {
                            format.format(date.as_f64(), &Default::default())
                        }
                        (value, _) => {
                            shown(&value.clone().into(), |what| flaw((row, column), what))
                        }
                    };
                    has_gaps |= *cell.get_value() == DataRef::Empty;
                    add((row as usize, column as usize), text)?;
                }
                drop(reader);
                let mut again = has_gaps
                    .then(|| book.worksheet_cells_reader(name))
                    .transpose()
                    .map_err(damaged)?;
                while let Some(reader) = &mut again
                    && let Some(cell) = reader.next_cell_with_formula().map_err(damaged)?
                {
                    if cell.formula.is_some() && cell.value == DataRef::Empty {
                        flaw(
                            cell.pos,
                            "is a formula with no stored value; open the workbook in a spreadsheet program, and save it",
                        );
                    }
                }
            }
            Self::Xls(book) => {
                let range = book.worksheet_range(name).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                range.used_cells().try_for_each(|(row, column, value)| {
                    let (row, column) = (top + row as u32, left + column as u32);
                    add(
                        (row as usize, column as usize),
                        shown(value, |what| flaw((row, column), what)),
                    )
                })?;
            }
        }
        add((usize::MAX - 1, 0), String::new())?;
        (rows.flaws, rows.has_merges) = (flaws, merges.iter().any(|own| own.start.0 < own.end.0));
        Ok(rows)
    }
}

/// A cell with no format of its own. A spreadsheet shows 15 digits, and `#N/A` is its word for a gap.
fn shown(value: &Data, flaw: impl FnOnce(&str)) -> String {
    match value {
        Data::Float(number) if number.fract() != 0.0 => {
            return format!("{number:.14e}").parse().unwrap_or(*number).to_string();
        }
        Data::Error(error) if *error != CellErrorType::NA => {
            flaw(&format!("holds the error {}; mend it", quoted(&error.to_string())))
        }
        _ => {}
    }
    value.to_string()
}

fn too_much_text() -> Problem {
    Problem::new(
        "its cells hold more text than the limit of 256 MiB; save the columns that you need as CSV",
    )
}
