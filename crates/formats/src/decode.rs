//! The one place where bytes become text.

use crate::document::Notes;
use crate::error::{Error, Problem, bail, bail_at, limit, quoted};
use crate::source::{self, Opened};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use posetbench_poset::{MAX_EDGES, MAX_NODES};
use std::borrow::Cow;
use std::path::Path;

const MAX_LINES: usize = MAX_EDGES + MAX_NODES;
/// Text in another encoding can take three times the room as UTF-8.
const MAX_FOREIGN_BYTES: usize = 1 << 28;

/// The text of a file with `\n` for every line end.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let notes = &mut Notes::default();
    let decoded = source::open(path, notes).and_then(|source| match source {
        Opened::Text(bytes) => decode(bytes, None, notes),
        Opened::Workbook(_) => Err(Problem::new("it is a spreadsheet or an archive, and not text")),
    });
    decoded.map_err(|problem| problem.in_file(path, Default::default()))
}

/// What would otherwise become part of a name, and its cause.
const STRAYS: [(char, &str); 3] = [
    (
        '\0',
        "it has a zero byte, as binary files and UTF-16 without a byte-order mark do; save it as UTF-8, or set ⟨encoding = \"utf-16le\"⟩",
    ),
    ('\x1a', "it has a Ctrl-Z, with which DOS ends a file; remove that character"),
    (
        '\u{FEFF}',
        "it has a byte-order mark inside, as files that were joined do; remove that character",
    ),
];

/// A byte-order mark decides first, then `declared`. Without either, the file is UTF-8 if it is valid
/// as that, and otherwise whatever its letters suggest.
pub(crate) fn decode(
    bytes: Vec<u8>,
    declared: Option<&str>,
    notes: &mut Notes,
) -> Result<String, Problem> {
    let (encoding, mark) = match (Encoding::for_bom(&bytes), declared) {
        (Some(marked), _) => marked,
        (None, Some(name)) => match Encoding::for_label(name.as_bytes()) {
            Some(encoding) => (encoding, 0),
            None => bail!("{} is no known ⟨encoding⟩; try utf-8 or windows-1252", quoted(name)),
        },
        (None, None) => (guess(&bytes, notes)?, 0),
    };
    let name = encoding.name();
    notes.details.push(("encoding", name.into()));
    if encoding != UTF_8 && bytes.len() > MAX_FOREIGN_BYTES {
        bail!(
            "it is larger than the limit of 256 MiB for text that is not UTF-8; save it as UTF-8"
        );
    }
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if let Some((offset, cause)) =
        STRAYS.iter().find_map(|&(sign, cause)| Some((text.find(sign)?, cause)))
    {
        return Err(Problem::at_offset(&text, offset, cause));
    } else if let Some(offset) = text.find('\u{FFFD}').filter(|_| malformed) {
        let message = format!("this is not {name} text; save the file as UTF-8, or set ⟨encoding⟩");
        return Err(Problem::at_offset(&text, offset, message));
    }

    let text = match text {
        _ if text.contains('\r') => text.replace("\r\n", "\n").replace('\r', "\n"),
        // The bytes are the text already, and a copy would double the memory.
        Cow::Borrowed(_) if encoding == UTF_8 && mark == 0 => {
            String::from_utf8(bytes).expect("it was decoded")
        }
        other => other.into_owned(),
    };
    if text.starts_with("```") {
        bail_at!(1, "it is in a fence of Markdown; remove the two lines that begin with backticks");
    }
    limit(text.bytes().filter(|&byte| byte == b'\n').count(), MAX_LINES, "lines").map(|()| text)
}

fn guess(bytes: &[u8], notes: &mut Notes) -> Result<&'static Encoding, Problem> {
    let Err(error) = std::str::from_utf8(bytes) else { return Ok(UTF_8) };
    let (mut detector, start) =
        (EncodingDetector::new(Iso2022JpDetection::Deny), error.valid_up_to().saturating_sub(100));
    let end = bytes.len().min(start + (1 << 18));
    detector.feed(&bytes[start..end], end == bytes.len());
    let encoding = detector.guess(None, Utf8Detection::Deny);
    // A name that is there in UTF-8 too would become two nodes. Text with two bytes to a letter has lines that are UTF-8 by chance.
    let foreign = bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    if foreign
        .take(if encoding.is_single_byte() { usize::MAX } else { 1 })
        .any(|line| std::str::from_utf8(line).is_ok())
    {
        let valid = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        return Err(Problem::at_offset(
            &valid,
            valid.len(),
            "the file mixes UTF-8 with another encoding; save it as UTF-8, or set ⟨encoding⟩",
        ));
    }
    notes.warnings.push(format!(
        "it is not UTF-8, and is read as {}; if its names look wrong, set ⟨encoding⟩",
        encoding.name()
    ));
    Ok(encoding)
}
