//! Numbers as people write them: `1,234.5`, `10%`, `$70`.

use crate::error::{Problem, bail_at, quoted};

const UNITS: [char; 12] = ['%', '‰', '$', '€', '£', '¥', '₹', '₩', '₽', '₺', '¢', '₪'];

fn digits(cell: &str) -> &str {
    cell.trim_matches(|c: char| UNITS.contains(&c) || c.is_whitespace())
}

pub(crate) fn unit(cell: &str) -> Option<char> {
    cell.chars().find(|c| UNITS.contains(c))
}

/// Any other mark than `decimal` must stand between thousands.
pub(crate) fn parse(cell: &str, decimal: char) -> Option<f64> {
    let (whole, part) = digits(cell).split_once(decimal).unwrap_or((digits(cell), ""));
    let groups = Vec::from_iter(whole.split(|c: char| ".,'’".contains(c) || c.is_whitespace()));
    let is_grouped = groups.len() == 1
        || (1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|group| group.len() == 3);
    let plain = groups.concat() + if part.is_empty() { "" } else { "." } + part;
    plain.parse().ok().filter(|number: &f64| is_grouped && number.is_finite())
}

/// With a decimal point if that fits, and else with a comma.
pub(crate) fn guess(cell: &str) -> Option<f64> {
    let plain = cell.parse().ok().filter(|number: &f64| number.is_finite());
    plain.or_else(|| parse(cell, '.')).or_else(|| parse(cell, ','))
}

/// To 15 digits, as binary fractions would make 0.1 and 0.2 more than 0.3.
pub(crate) fn rounded(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

pub(crate) fn is_amount(cell: &str) -> bool {
    guess(cell).is_some()
}

/// What a whole column shows about how its numbers are written.
#[derive(Default)]
pub(crate) struct Notation {
    decimal: Option<char>,
    /// A cell such as `1.200`, whose mark could be either, and its line.
    ambiguous: Option<(String, usize)>,
    /// Whether some number has no such mark, so that the mark changes the proportions.
    has_plain: bool,
    unit: Option<Option<char>>,
}

impl Notation {
    /// Where amounts are `absolute`, the mark matters even if it changes no proportion.
    pub fn new(decimal: Option<char>, is_absolute: bool) -> Self {
        Self { decimal, has_plain: is_absolute, ..Self::default() }
    }

    /// The number in a workbook's cell `is_exact`: it has a decimal point, whatever is shown.
    pub fn observe(&mut self, cell: &str, line: usize, is_exact: bool) -> Result<(), Problem> {
        let (text, unit) = (digits(cell), unit(cell));
        if !is_amount(cell) || parse(cell, '.') == Some(0.0) {
            return Ok(());
        }
        if *self.unit.get_or_insert(unit) != unit {
            let cell = quoted(cell);
            bail_at!(line, "{cell} has another unit than the numbers before it; write all in one");
        }
        let Some(at) = text.rfind(['.', ',']) else {
            self.has_plain = true;
            return Ok(());
        };
        let (whole, mark) = (&text[..at], text.as_bytes()[at] as char);
        let may_group = text.len() - at == 4
            && (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && !text.contains(['e', 'E']);
        let shown = match unit {
            _ if whole.contains(mark) => Some(if mark == '.' { ',' } else { '.' }),
            _ if !may_group || is_exact && mark == '.' => Some(mark),
            Some('%') => Some(mark),
            Some('$' | '£') if mark == ',' => Some('.'),
            _ => None,
        };
        self.decimal = self.decimal.or(shown);
        if shown.is_none() {
            self.has_plain |=
                !self.ambiguous.get_or_insert_with(|| (cell.into(), line)).0.contains(mark);
        }
        Ok(())
    }

    pub fn decimal(self) -> Result<char, Problem> {
        let Some((cell, line)) =
            self.ambiguous.filter(|_| self.decimal.is_none() && self.has_plain)
        else {
            return Ok(self.decimal.unwrap_or('.'));
        };
        let marks = if cell.contains('.') { ["point", "comma"] } else { ["comma", "point"] };
        let [own, other] = marks.map(|mark| format!("⟨decimal = \"{mark}\"⟩"));
        let advice = format!("set {own} if it is a fraction, or {other} if it is thousands");
        bail_at!(line, "{} can be read in two ways; {advice}", quoted(&cell))
    }
}
