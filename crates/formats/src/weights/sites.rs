//! A file that lists nodes: one on each line, or in a column of a table.

use super::columns::Columns;
use super::nodes::Nodes;
use super::{WeightOptions, read_table};
use crate::error::{Error, bail, bail_at, quoted};
use crate::graph::Labelled;
use crate::table::{Role, role};
use posetbench_text::suggest;
use std::path::Path;

/// For each node, whether the file lists it; and what the user should be told.
/// `alias` gives the label that another name stands for.
pub fn read_sites(
    path: &Path,
    labelled: &Labelled,
    options: &WeightOptions,
    alias: &dyn Fn(&str) -> Option<String>,
) -> Result<(Vec<bool>, Vec<String>), Error> {
    let nodes = Nodes::new(labelled, alias);
    // A name may have a comma or a space in it.
    let is_list = |text: &str| {
        let lines = Vec::from_iter(
            text.lines()
                .map(str::trim)
                .filter(|line| !line.is_empty() && !line.starts_with('#'))
                .take(50),
        );
        2 * lines.iter().filter(|line| nodes.find(line).is_some()).count() >= lines.len()
    };
    read_table(path, &options.table, "a node", is_list, |rows, _, mut notes| {
        let Columns { header, node, .. } = Columns::find(rows, &nodes, options)?;
        rows.flaw_in(&[node]).map_or(Ok(()), Err)?;
        let name = header.name(node);
        if header.line.is_some()
            && rows.typical_width() == 1
            && options.table.header.is_none()
            && !name.starts_with('#')
        {
            let is_word = role(name) != Role::Other || name.to_lowercase().starts_with("site");
            if let Some(near) = suggest::nearest(name, labelled.labels.iter()).filter(|_| !is_word)
            {
                let fix = "if it is a header, set ⟨header = true⟩";
                bail_at!(
                    rows.line(header.first - 1),
                    "{} is no node; did you mean {}? Or {fix}",
                    quoted(name),
                    quoted(near)
                );
            }
            notes.push(format!("{} is no node, so it is taken for a header", quoted(name)));
        }
        let mut sites = vec![false; labelled.poset.len()];
        // A node such as `#12` looks like a comment.
        let commented = rows.comments.iter().filter_map(|row| nodes.find(row.cell(node)));
        commented.for_each(|v| sites[v as usize] = true);
        rows.each(header.first, |row| {
            let cell = row.cell(node);
            match nodes.find(cell) {
                Some(v) => sites[v as usize] = true,
                None if row.is_comment
                    || cell.starts_with('#')
                    || cell == name
                    || row.is_footnote()
                    || row.is_total(&[node]) => {}
                None => bail_at!(row.line, "{}", nodes.unknown(cell)),
            }
            Ok(())
        })?;
        if !sites.contains(&true) {
            bail!("it lists no node; write one on each line");
        }
        Ok((sites, notes))
    })
}
