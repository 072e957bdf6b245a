//! Messages and names that keep users' text harmless, and the sink that messages go to.

mod decimals;
mod fields;
pub mod paths;
mod place;
mod prose;
mod sink;
mod spelling;
pub mod suggest;

pub use decimals::{are_equal, decimals};
pub use fields::field_names;
pub use place::{Place, SourceFile};
pub use prose::{
    Lines, WIDTH, counted, listed, markdown_text, printable, printable_lines, spreadsheet_text,
    wrap,
};
pub use sink::{
    Counter, Level, Progress, Sink, check_cancelled, complain, inform, inherit_sink, note, notify,
    warn, with_sink,
};
pub use spelling::Spelling;
