//! A view as it is asked for. `docs/views.md` defines each field.

use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub name: String,
    pub kind: Kind,
    /// Only a table may have several.
    pub x: Vec<Curve>,
    pub y: Vec<Curve>,
    #[serde(rename = "where")]
    pub filter: Option<String>,
    /// `None` for the strategy.
    pub by: Option<Vec<String>>,
    pub summary: Option<Summary>,
    pub references: Vec<Curve>,
    pub title: Option<String>,
    pub subtitle: Option<String>,
    /// `None` for a logarithmic axis wherever the values span much.
    pub log_x: Option<bool>,
    pub log_y: Option<bool>,
    pub x_label: Option<String>,
    pub y_label: Option<String>,
}

/// A measure, and how it is to be shown.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Curve {
    pub measure: String,
    pub label: Option<String>,
    /// In place of the view's.
    pub summary: Option<Summary>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    #[default]
    Lines,
    Scatter,
    Table,
    Profile,
    Distribution,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Summary {
    #[default]
    Mean,
    Geomean,
    Median,
    Min,
    Max,
    Sum,
}

impl Kind {
    pub const NAMES: &[(&str, Self)] = &[
        ("lines", Self::Lines),
        ("scatter", Self::Scatter),
        ("table", Self::Table),
        ("profile", Self::Profile),
        ("distribution", Self::Distribution),
    ];

    /// Whether y is a share that rises in steps.
    pub fn is_cumulative(self) -> bool {
        matches!(self, Self::Profile | Self::Distribution)
    }
}

impl Summary {
    pub const NAMES: &[(&str, Self)] = &[
        ("mean", Self::Mean),
        ("geomean", Self::Geomean),
        ("median", Self::Median),
        ("min", Self::Min),
        ("max", Self::Max),
        ("sum", Self::Sum),
    ];

    pub fn noun(self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Geomean => "geometric mean",
            Self::Median => "median",
            Self::Min => "minimum",
            Self::Max => "maximum",
            Self::Sum => "sum",
        }
    }
}

impl Curve {
    pub fn of(measure: &str) -> Self {
        Self { measure: measure.into(), ..Self::default() }
    }

    pub fn labelled(measure: &str, label: &str) -> Self {
        Self { label: Some(label.into()), ..Self::of(measure) }
    }

    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.measure)
    }
}

impl View {
    /// The text of each of its measures.
    pub fn measures(&self) -> impl Iterator<Item = &str> {
        let curves = [&self.x, &self.y, &self.references].into_iter().flatten();
        curves
            .map(|curve| &curve.measure)
            .chain(&self.filter)
            .chain(self.by.iter().flatten())
            .map(|text| &**text)
    }

    /// Says what its kind lacks, or cannot take.
    pub fn check_shape(&self) -> Result<(), &'static str> {
        let (x, y) = (self.x.len(), self.y.len());
        match self.kind {
            Kind::Profile if x > 0 || y > 1 => Err("a profile takes one `y`, and no `x`"),
            Kind::Distribution if x + y > 0 => Err("a distribution takes no `x` and no `y`"),
            Kind::Profile | Kind::Distribution
                if self.summary.is_some() || !self.references.is_empty() =>
            {
                Err("a profile or a distribution takes no `summary` and no `references`")
            }
            Kind::Profile | Kind::Distribution => Ok(()),
            _ if x == 0 || y == 0 => {
                Err("this view needs an `x` and a `y`, such as nodes and worst")
            }
            Kind::Lines | Kind::Scatter if x > 1 => Err("only a table takes several `x`"),
            _ => Ok(()),
        }
    }
}
