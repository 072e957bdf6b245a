//! Signs that a table does not mean what it says.

use super::layout::Layout;
use super::rows::Rows;
use crate::Delimiter;
use crate::error::{Problem, quoted};
use crate::graph::Graph;

const NULL_WORDS: [&str; 9] = ["NA", "N/A", "#N/A", "NULL", "null", "None", "nan", "NaN", "\\N"];

pub(super) fn warnings(
    graph: &Graph,
    rows: &Rows,
    layout: &Layout,
    delimiter: Delimiter,
) -> Vec<String> {
    let data = || layout.first..rows.len();
    let null = NULL_WORDS.iter().find(|word| graph.find(word).is_some());
    let null = null.map(|word| {
        format!("`{word}` is read as a node; if it means \"no node\", list it in `none`")
    });
    // pandas writes a column of whole numbers as floats once it has a gap.
    let is_float_twin =
        |cell: &&str| cell.strip_suffix(".0").is_some_and(|whole| graph.find(whole).is_some());
    let float = data().flat_map(|row| layout.cells(rows, row)).find(is_float_twin);
    let float = float.map(|cell| {
        format!(
            "{} and {} are two nodes, as labels are text; if they are one, write them alike",
            quoted(cell),
            quoted(&cell[..cell.len() - 2])
        )
    });
    let is_stray = |&row: &usize| {
        let unsplit = delimiter != Delimiter::Whitespace
            && rows.width(row) == 1
            && rows.cell(row, 0).contains([' ', '\t', ',', ';']);
        unsplit || row + 1 == rows.len() && rows.cell(row, 0).eq_ignore_ascii_case("total")
    };
    let stray = data().find(is_stray).map(|row| {
        format!(
            "{} on line {} is read as a node; remove that line if it is none",
            quoted(rows.cell(row, 0)),
            rows.line(row)
        )
    });
    let edgeless = (!graph.has_edges() && data().len() > 1)
        .then(|| "no row has an edge; check `lower`, `upper` and `delimiter`".into());
    [null, float, stray, edgeless].into_iter().flatten().collect()
}

/// With whitespace between cells, an arrow or a name with a space would shift the columns unseen.
pub(super) fn refuse_split_names(rows: &Rows, layout: &Layout) -> Result<(), Problem> {
    let ragged = |row| rows.width(row) != layout.width;
    let any_ragged = (layout.first..rows.len()).any(|row| rows.width(row) > 1 && ragged(row));
    for row in (layout.first..rows.len()).filter(|&row| rows.width(row) > 2) {
        let (second, third) = (rows.cell(row, 1), rows.cell(row, 2));
        if ["->", "<-", "--", "<", "<=", "=>", "→"].contains(&second) {
            return Err(Problem::at(
                rows.line(row),
                format!("{} is no node; set upper = 3", quoted(second)),
            ));
        }
        if any_ragged && !third.starts_with('{') && third.parse::<f64>().is_err() {
            let message = "rows differ in their number of words; put names with spaces in double quotes, \
                           or set `lower` and `upper` if the rest are extra columns";
            let odd = (row..rows.len()).find(|&row| rows.width(row) > layout.width).unwrap_or(row);
            return Err(Problem::at(rows.line(odd), message));
        }
    }
    Ok(())
}
