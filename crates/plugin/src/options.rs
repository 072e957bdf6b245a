//! Options that a config may set on a strategy.

/// The declaration of one option. The host checks a config's value against it.
#[derive(Clone, Copy, Debug)]
pub struct OptionSpec {
    pub(crate) name: &'static str,
    pub(crate) values: &'static str,
    pub(crate) default: &'static str,
    pub(crate) description: &'static str,
}

impl OptionSpec {
    /// `values` lists the allowed values joined by `|`, or is `<integer>`, `<number>` or `<text>`. With `<list>`
    /// before the allowed values, any number of them may be given, with commas between.
    pub const fn new(
        name: &'static str,
        values: &'static str,
        default: &'static str,
        description: &'static str,
    ) -> Self {
        Self { name, values, default, description }
    }
}

/// A value for each option that a strategy declares.
#[derive(Clone, Debug)]
pub struct Options(pub(crate) Vec<(&'static str, String)>);

impl Options {
    /// The defaults of `specs`, with `overrides` applied: for running a strategy without a host.
    pub fn new(specs: &[OptionSpec], overrides: &[(&str, &str)]) -> Self {
        let value = |spec: &OptionSpec| {
            let given = overrides.iter().find(|(name, _)| *name == spec.name);
            given.map_or(spec.default, |(_, value)| value).to_owned()
        };
        Self(specs.iter().map(|spec| (spec.name, value(spec))).collect())
    }

    /// The value of an option.
    ///
    /// # Panics
    /// If the strategy does not declare it.
    pub fn text(&self, name: &str) -> &str {
        let found = self.0.iter().find(|(declared, _)| *declared == name);
        &found.unwrap_or_else(|| panic!("the option `{name}` is not declared in OPTIONS")).1
    }

    /// The value of a `<number>` option, which may have decimals.
    ///
    /// # Panics
    /// If the strategy does not declare it as one.
    pub fn number(&self, name: &str) -> f64 {
        (self.text(name).parse()).unwrap_or_else(|_| panic!("the option `{name}` is no <number>"))
    }

    /// The value of an `<integer>` option.
    ///
    /// # Panics
    /// If the strategy does not declare it as one.
    pub fn integer(&self, name: &str) -> u64 {
        (self.text(name).parse()).unwrap_or_else(|_| panic!("the option `{name}` is no <integer>"))
    }
}
