//! Advice names a key to the reader of a config, and a flag to someone at a command line.
//!
//! A message marks each setting as `⟨lower⟩` or `⟨header = true⟩`, and is spelt once its reader is known.

use toml::Value;

/// These flags take no value.
const SWITCHES: [&str; 5] = ["reverse", "add_root", "root_known", "sum", "keep_sums"];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Spelling {
    #[default]
    Keys,
    Flags,
    /// Flags about a file of weights, such as `--weights-column`.
    WeightFlags,
    CostFlags,
    SiteFlags,
}

impl Spelling {
    /// `message` with each marked setting in backticks.
    pub fn apply(self, message: &str) -> String {
        let mut parts = message.split('⟨');
        let start = parts.next().unwrap_or_default().to_owned();
        parts.fold(start, |text, part| {
            let (marked, rest) = part.split_once('⟩').unwrap_or((part, ""));
            let setting =
                marked.split_once(" = ").and_then(|(key, value)| Some((key, value.parse().ok()?)));
            let spelt =
                setting.map_or_else(|| self.name(marked), |(key, value)| self.setting(key, &value));
            format!("{text}`{spelt}`{rest}")
        })
    }

    /// A line of a config, or words for a shell.
    pub fn setting(self, key: &str, value: &Value) -> String {
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        let flag = |word: String| {
            format!("{} {}", self.name(key), shlex::try_quote(&word).unwrap_or_default())
        };
        match value {
            _ if self == Self::Keys => format!("{key} = {value}"),
            _ if SWITCHES.contains(&key) => self.name(key),
            Value::Array(items) if key == "none" => {
                Vec::from_iter(items.iter().map(text).map(flag)).join(" ")
            }
            Value::Array(items) => flag(Vec::from_iter(items.iter().map(text)).join(",")),
            _ => flag(text(value)),
        }
    }

    fn name(self, key: &str) -> String {
        match self {
            Self::Keys => key.into(),
            Self::Flags => format!("--{}", key.replace('_', "-")),
            Self::CostFlags => format!("--costs-{}", key.replace('_', "-")),
            Self::SiteFlags => format!("--sites-{}", key.replace('_', "-")),
            Self::WeightFlags => format!("--weights-{}", key.replace('_', "-")),
        }
    }
}
