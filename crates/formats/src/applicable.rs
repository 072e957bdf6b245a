//! Which keys have a meaning in which format.

use crate::error::{Problem, bail};
use crate::options::{Format, ReadOptions};

impl ReadOptions {
    /// A key that the format would ignore is a sign that the file is not what the user thinks.
    pub(crate) fn check_for(&self, format: Format, in_workbook: bool) -> Result<(), Problem> {
        use Format::*;
        let of_edges = self.lower.is_some() || self.upper.is_some() && self.depths.is_none();
        let columns = [&self.paths, &self.codes, &self.depths].into_iter().flatten().count();
        if columns + usize::from(of_edges) + usize::from(!self.levels.is_empty()) > 1 {
            bail!("set only one of ⟨levels⟩, ⟨paths⟩, ⟨codes⟩, ⟨depths⟩, and ⟨lower⟩ with ⟨upper⟩");
        }
        if self.sheet.is_some() && !in_workbook {
            bail!("it is no workbook, so ⟨sheet⟩ has no meaning; remove that");
        }
        if self.separator.as_deref() == Some("") {
            bail!("⟨separator⟩ must not be empty");
        }
        for (key, _) in self.keys() {
            let owners: &[Format] = match key {
                "lower" | "upper" => &[Edges, Table, Json],
                "levels" => &[Levels, Table, Json],
                "paths" | "depths" => &[Table, Json],
                "codes" | "padding" => &[Codes, Table, Json],
                "separator" => &[Paths, Edges, Table, Json],
                "none" | "keep_sums" => &[Edges, Levels, Codes, Adjacency, Table, Paths, Json],
                "header" => &[Edges, Levels, Codes, Adjacency, Table, Paths],
                "delimiter" => &[Edges, Levels, Codes, Adjacency, Table],
                "relations" => &[Obo],
                "under" | "id" | "children" => &[Json],
                _ => continue,
            };
            if !owners.contains(&format) {
                let (own, other) = (format.name(), owners[0].name());
                let advice =
                    format!("remove that, or if the file is {other}, set ⟨format = \"{other}\"⟩");
                bail!("it is read as {own}, where ⟨{key}⟩ has no meaning; {advice}");
            }
        }
        Ok(())
    }
}
