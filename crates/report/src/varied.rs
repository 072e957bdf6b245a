//! The rules that differ among some games. Each gets a column, and leaves the names of the posets.

use posetbench_results::{RULE_PARAMS, Row};
use serde_json::Value;

pub struct Varied(pub Vec<&'static str>);

pub fn value_text(value: &Value) -> String {
    value.as_str().map_or(value.to_string(), String::from)
}

/// What a game has for one of the rules, also where its config left that out.
pub fn rule_text(row: &Row, rule: &str) -> String {
    match (rule, row.params.get(rule)) {
        ("root_known", given) => if given.is_some() { "yes" } else { "no" }.into(),
        (_, Some(value)) => value_text(value),
        ("weights", None) => "equal".into(),
        ("batch", None) => "1".into(),
        _ => "none".into(),
    }
}

impl Varied {
    pub fn among<'a>(rows: impl Iterator<Item = &'a Row> + Clone) -> Self {
        let first = rows.clone().next();
        let differs = |rule: &&str| {
            let own = first.map(|first| rule_text(first, rule));
            rows.clone().any(|row| Some(rule_text(row, rule)) != own)
        };
        Self(RULE_PARAMS.into_iter().filter(differs).collect())
    }

    /// Their headings, as `Table::new` takes them.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|&rule| if rule == "batch" { ">batch" } else { rule })
    }

    pub fn values<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = String> {
        self.0.iter().map(|rule| rule_text(row, rule))
    }

    /// The row's id or group, without the endings that these rules gave it.
    pub fn shortened(&self, mut name: &str, row: &Row) -> String {
        let mut kept = String::new();
        for rule in RULE_PARAMS.into_iter().rev().filter(|rule| row.params.get(rule).is_some()) {
            let ending = match rule {
                "root_known" => "-root-known".into(),
                "batch" => format!("-batch{}", row.batch),
                _ => format!("-{}", rule_text(row, rule)),
            };
            if let Some(rest) = name.strip_suffix(&ending) {
                name = rest;
                kept.insert_str(0, if self.0.contains(&rule) { "" } else { &ending });
            }
        }
        format!("{name}{kept}")
    }
}
