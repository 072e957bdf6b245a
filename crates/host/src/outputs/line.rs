//! One line of a ledger.

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Line {
    File {
        name: String,
        checksum: String,
        /// Whether it is a view of the report, which goes when the next report has no such view.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        of_report: bool,
    },
    /// What the results in this folder are about.
    Subject { subject: String },
}
