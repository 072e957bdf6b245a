//! A sheet of an xlsx or xls workbook, as a table.

use crate::amount;
use crate::cell::is_number;
use crate::document::Notes;
use crate::error::{Problem, bail, limit, quoted, quoted_list};
use crate::foreign::refusal;
use crate::graph::Graph;
use crate::options::{Column, Format, ReadOptions};
use crate::source::MAX_BYTES;
use crate::table::{self, Rows};
use calamine::{CellErrorType, Data, DataRef, Reader, Xls, Xlsx};
use rustc_hash::FxHashMap;
use ssfmt::{DateSystem, FormatOptions, NumberFormat};
use std::cell::Cell;
use std::io::{Cursor, Read};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// Counting the empty ones before the last of each row.
const MAX_CELLS: usize = 100_000_000;
/// The text of a sheet, where one shared string can fill any number of cells; and any part that is held whole.
const MAX_TEXT: usize = 1 << 28;
const NO_VALUE: &str =
    "is a formula with no stored value; open the workbook in a spreadsheet program, and save it";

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

/// Visits the sheets that `options` allow and that have rows, each with its name and with the key
/// that selects it among several. Returns the names of all.
fn each_sheet(
    bytes: &[u8],
    options: &ReadOptions,
    as_shown: bool,
    mut visit: impl FnMut(&str, Option<Column>, Rows<'static>),
) -> Result<String, Problem> {
    let mut workbook = guarded(|| Workbook::open(bytes))?;
    let all = workbook.names();
    for (at, name) in all.iter().enumerate() {
        let is_plain = name.parse::<usize>().is_err() && !name.starts_with('-');
        let key = match &options.sheet {
            Some(Column::Number(given)) if given.get() != at + 1 => continue,
            Some(Column::Name(given)) if given.to_lowercase() != name.to_lowercase() => continue,
            given => given.clone().unwrap_or(Column::at(at, is_plain.then_some(name))),
        };
        let rows = guarded(|| workbook.rows(name, options.skip_lines, as_shown))?;
        if rows.len() > 0 {
            visit(name, Some(key).filter(|_| all.len() > 1), rows);
        }
    }
    Ok(quoted_list(&all))
}

/// The rows of the sheet that `options` names, or else of the only one that has any.
pub(crate) fn only_table(
    bytes: &[u8],
    options: &ReadOptions,
    as_shown: bool,
) -> Result<Rows<'static>, Problem> {
    let (mut found, mut count) = (None, 0);
    let all = each_sheet(bytes, options, as_shown, |_, _, rows| {
        (found, count) = (Some(rows), count + 1)
    })?;
    found
        .filter(|_| count == 1)
        .ok_or_else(|| Problem::new(format!("set ⟨sheet⟩ to the one with the table; it has {all}")))
}

pub(crate) fn parse(
    bytes: &[u8],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Format, Graph), Problem> {
    use Format::*;
    let format = match options.format {
        None | Some(Paths) => Table,
        Some(own @ (Table | Edges | Levels | Codes | Adjacency)) => own,
        Some(own) => bail!(
            "a workbook holds tables, so it cannot be read as {}; remove ⟨format⟩",
            own.name()
        ),
    };
    options.check_for(format, true)?;
    let (mut read, mut refused, mut ranking) = (Vec::new(), Vec::new(), Vec::new());
    let all = each_sheet(bytes, options, true, |name, sheet, rows| {
        let (name, mut own) = (quoted(name), notes.clone());
        own.details.push(("sheet", name.clone()));
        let place = sheet.as_ref().map_or(String::new(), |_| format!("in the sheet {name}, "));
        let options = ReadOptions { sheet: sheet.or(options.sheet.clone()), ..options.clone() };
        let found = table::read(&rows, &options, &mut own);
        own.reading.insert_str(0, &place);
        ranking.append(&mut own.ranking);
        match found {
            Ok((format, graph)) => read.push((graph, format, name, options, own)),
            Err(problem) => refused.push((rows.len(), name, problem)),
        }
    })?;
    notes.ranking = ranking;
    // Notes and lists of names read as posets without edges.
    if read.iter().any(|sheet| sheet.0.has_edges()) || !refused.is_empty() {
        read.retain(|sheet| sheet.0.has_edges());
    }
    let doubted = Vec::from_iter(refused.iter().flat_map(|sheet| sheet.2.offers.clone()));
    refused.retain(|sheet| sheet.0 > read.first().map_or(0, |sheet| sheet.0.len()));
    if read.len() + refused.iter().filter(|own| !own.2.offers.is_empty()).count() > 1
        && !read.is_empty()
    {
        let offers = read.into_iter().map(|sheet| sheet.3).chain(doubted);
        return Err(Problem::new("several sheets can hold a poset").offering(offers));
    }
    let larger = refused.into_iter().max_by_key(|sheet| sheet.0);
    let Some((graph, format, name, _, own)) = read.pop() else {
        return Err(match larger {
            Some((_, name, own)) => Problem {
                message: format!("in the sheet {name}, {}", own.message),
                offers: doubted,
                ..own
            },
            None if options.sheet.is_some() => {
                bail!("that ⟨sheet⟩ is missing or empty; it has {all}")
            }
            None => bail!("all its sheets are empty"),
        });
    };
    *notes = Notes { ranking: std::mem::take(&mut notes.ranking), ..own };
    notes.warnings.extend(larger.map(|(_, other, _)| {
        format!(
            "the sheet {name} is read, as the larger {other} gives no poset; set ⟨sheet⟩ to be sure"
        )
    }));
    // calamine gives no number formats of these files.
    let may_differ = |label: &str| is_number(label) && (format != Edges || label.contains('.'));
    if !bytes.starts_with(b"PK") && graph.labels().iter().any(may_differ) {
        notes.warnings.push("numbers in .xls lose their formats, so that 3.10 is 3.1; if that matters, save it as .xlsx".into());
    }
    Ok((format, graph))
}

impl<'a> Workbook<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self, Problem> {
        if !bytes.starts_with(b"PK") {
            return Ok(Self::Xls(Box::new(Xls::new(Cursor::new(bytes)).map_err(damaged)?)));
        }
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let has = |part| archive.index_for_name(part).is_some();
        if !has("xl/workbook.xml") && (has("content.xml") || has("xl/workbook.bin")) {
            return Err(refusal("an OpenDocument or xlsb file", "save it as xlsx or CSV"));
        } else if !has("xl/workbook.xml") {
            return Err(refusal("a zip archive", "unpack it, and name the file inside"));
        }
        // The sizes that an archive records can be wrong, so each part is measured.
        let mut room = MAX_BYTES + 1;
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(damaged)?;
            let name = part.name_raw().to_ascii_lowercase();
            let is_held = name.ends_with(b"sharedstrings.xml") || name.ends_with(b"styles.xml");
            let length =
                std::io::copy(&mut part.take(room), &mut std::io::sink()).map_err(damaged)?;
            limit_text(if is_held { length as usize } else { 0 })?;
            room -= length;
            if room == 0 {
                bail!("it is larger than the limit of 1 GiB once unpacked");
            }
        }
        Ok(Self::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?)))
    }

    fn names(&self) -> Vec<String> {
        let sheets = match self {
            Self::Xlsx(book) => book.sheets_metadata(),
            Self::Xls(book) => book.sheets_metadata(),
        };
        let tables = sheets.iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
        tables.map(|sheet| sheet.name.clone()).collect()
    }

    /// Rows and columns keep the numbers that the sheet shows.
    fn rows(
        &mut self,
        name: &str,
        skipped: usize,
        as_shown: bool,
    ) -> Result<Rows<'static>, Problem> {
        let mut grid = Grid { skipped, ..Grid::default() };
        match self {
            // Cell by cell, since one in the far corner would make a whole range fill the memory.
            Self::Xlsx(book) => {
                grid.merge(book.merge_cells_by_sheet_name(name).map_err(damaged)?);
                let date_system =
                    if book.has_1904_epoch() { DateSystem::Date1904 } else { DateSystem::Date1900 };
                let style_options = FormatOptions { date_system, ..Default::default() };
                let (mut reader, mut has_gaps) =
                    (book.worksheet_cells_reader(name).map_err(damaged)?, false);
                let formats = Vec::from_iter(reader.styles().iter().map(|style| {
                    number_format(&style.number_format.as_ref().filter(|_| as_shown)?.format_code)
                }));
                while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
                    let show = |format: &NumberFormat, number| {
                        Data::String(format.format(number, &style_options))
                    };
                    let value = match (cell.get_value(), formats.get(style)) {
                        (DataRef::Float(number), Some(Some(format))) => show(format, *number),
                        (DataRef::DateTime(date), Some(Some(format))) => {
                            show(format, date.as_f64())
                        }
                        (value, _) => value.clone().into(),
                    };
                    has_gaps |= value == Data::Empty;
                    grid.add(cell.get_position(), &value)?;
                }
                drop(reader);
                let mut again = book.worksheet_cells_reader(name).map_err(damaged)?;
                while has_gaps
                    && let Some(cell) = again.next_cell_with_formula().map_err(damaged)?
                {
                    if cell.formula.is_some() && cell.value == DataRef::Empty {
                        grid.flaw(cell.pos, NO_VALUE);
                    }
                }
            }
            Self::Xls(book) => {
                grid.merge(book.merge_cells_by_sheet_name(name).map_err(damaged)?);
                let range = book.worksheet_range(name).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    grid.add((top + row as u32, left + column as u32), value)?;
                }
            }
        }
        grid.end_row().map(|()| grid.rows)
    }
}

/// The format of this code, unless a number is to keep all of its own digits.
fn number_format(code: &str) -> Option<NumberFormat> {
    let marks = String::from_iter(code.split('"').step_by(2)).to_lowercase();
    // General and the scientific formats round a long id to the width of its column. Some programs write General in their own language.
    let rounds = [
        "general",
        "g/",
        "standard",
        "geral",
        "allmänt",
        "yleinen",
        "genel",
        "ogólny",
        "основной",
        "e+",
        "e-",
    ];
    // A mark between thousands is no part of an id, and another column may show that id without it.
    let is_plain = marks.trim() == "@"
        || marks.contains("#,#")
        || rounds.iter().any(|word| marks.contains(word));
    NumberFormat::parse(code).ok().filter(|_| !is_plain && !marks.trim().is_empty())
}

/// Gathers the cells of a sheet, which come row by row.
#[derive(Default)]
struct Grid {
    rows: Rows<'static>,
    skipped: usize,
    /// The line of the open row.
    line: usize,
    /// The latest text in each column, and the last line that it covers. As in CSV, no row is shorter than the one before.
    cells: Vec<(String, usize)>,
    /// The last line of each merged cell, by its corner.
    merges: FxHashMap<(u32, u32), usize>,
    count: usize,
    bytes: usize,
}

impl Grid {
    fn merge(&mut self, all: Vec<calamine::Dimensions>) {
        self.rows.has_merges = all.iter().any(|own| own.start.0 < own.end.0);
        self.merges = all.iter().map(|own| (own.start, own.end.0 as usize + 1)).collect();
    }

    fn flaw(&mut self, (row, column): (u32, u32), what: &str) {
        let (line, at) = (row as usize + 1, column as usize);
        let why = || (line, format!("the cell in row {line} and column {} {what}", at + 1));
        if line > self.skipped {
            self.rows.flaws.entry(at).or_insert_with(why);
        }
    }

    fn add(&mut self, place: (u32, u32), value: &Data) -> Result<(), Problem> {
        let (line, at) = (place.0 as usize + 1, place.1 as usize);
        // `#N/A` is a spreadsheet's word for a gap.
        if matches!(value, Data::Error(error) if *error != CellErrorType::NA) {
            self.flaw(place, &format!("holds the error {}; mend it", quoted(&value.to_string())));
        }
        let text = match *value {
            // A spreadsheet shows 15 digits.
            Data::Float(own) if own.fract() != 0.0 => amount::rounded(own).to_string(),
            _ => value.to_string(),
        };
        let last = self.merges.get(&place).copied().unwrap_or(line);
        if text.is_empty()
            || last <= self.skipped
            || self.cells.get(at).is_some_and(|cell| cell.1 >= line)
        {
            return Ok(());
        } else if line != self.line {
            self.end_row()?;
        }
        limit(self.count + at, MAX_CELLS, "cells in a sheet")?;
        (self.line, self.bytes) = (line, self.bytes + text.len());
        self.cells.resize(self.cells.len().max(at + 1), Default::default());
        self.cells[at] = (text, last);
        limit_text(self.bytes)
    }

    fn end_row(&mut self) -> Result<(), Problem> {
        self.count += self.cells.len();
        if self.line > self.skipped {
            let cells =
                self.cells.iter().map(|cell| if cell.1 < self.line { "" } else { cell.0.trim() });
            self.rows.push(cells, self.line);
        }
        limit_text(self.rows.bytes())
    }
}

fn limit_text(bytes: usize) -> Result<(), Problem> {
    let advice = "save the columns that you need as CSV";
    if bytes > MAX_TEXT {
        bail!("its cells hold more text than the limit of 256 MiB; {advice}")
    } else {
        Ok(())
    }
}
