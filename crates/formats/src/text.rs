//! The one place where bytes become text.

use crate::error::{Error, Problem, quoted};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;
use std::path::Path;

const MAX_BYTES: u64 = 1 << 30;

/// The text of a file with `\n` for every line end, and the name of its encoding.
///
/// A byte-order mark decides first, then `declared`. Without either, the file is UTF-16 if every
/// other byte is zero, UTF-8 if it is valid as that, and otherwise Windows-1252.
pub fn read_text(path: &Path, declared: Option<&str>) -> Result<(String, &'static str), Error> {
    read_bytes(path)
        .and_then(|bytes| decode(&bytes, declared))
        .map_err(|problem| problem.in_file(path))
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    let unreadable = |error: std::io::Error| Problem::new(format!("cannot read it: {error}"));
    let too_large = || Problem::new("it is larger than the limit of 1 GiB");
    let file = std::fs::File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > MAX_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn decode(bytes: &[u8], declared: Option<&str>) -> Result<(String, &'static str), Problem> {
    if bytes.starts_with(&[0x1f, 0x8b]) || bytes.starts_with(b"PK\x03\x04") {
        return Err(Problem::new(
            "it is compressed or a spreadsheet; unpack it, or save it as CSV",
        ));
    }
    let (encoding, mark) = match (Encoding::for_bom(bytes), declared) {
        (Some(marked), _) => marked,
        (None, Some(name)) => {
            let unknown = || {
                Problem::new(format!(
                    "{} is no known `encoding`; try utf-8 or windows-1252",
                    quoted(name)
                ))
            };
            (Encoding::for_label(name.as_bytes()).ok_or_else(unknown)?, 0)
        }
        (None, None) => (guess(bytes)?, 0),
    };
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if let Some(offset) = text.find('\0').or_else(|| text.find('\u{FFFD}').filter(|_| malformed)) {
        let message = format!(
            "this is not {} text; save the file as UTF-8, or set `encoding`",
            encoding.name()
        );
        return Err(Problem::at_offset(&text, offset, message));
    }
    // DOS ends a file with Ctrl-Z, and joining files leaves marks inside.
    let mut text = text.trim_end_matches('\x1a').replace('\u{FEFF}', "");
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok((without_fence(text), encoding.name()))
}

/// Text copied from Markdown brings its fence along. The first line stays, empty, to keep the numbering.
fn without_fence(text: String) -> String {
    let inside = text
        .strip_prefix("```")
        .and_then(|rest| rest[rest.find('\n')?..].trim_end().strip_suffix("```"));
    inside.map(String::from).unwrap_or(text)
}

fn guess(bytes: &[u8]) -> Result<&'static Encoding, Problem> {
    let start = &bytes[..bytes.len().min(2000)];
    let zeros = |from: usize| start.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(0).max(zeros(1)) > start.len() / 4 {
        return Ok(if zeros(1) > zeros(0) { UTF_16LE } else { UTF_16BE });
    }
    let Err(error) = std::str::from_utf8(bytes) else { return Ok(UTF_8) };
    // Read as Windows-1252, a name that is there in both encodings would become two nodes.
    let (mut wide, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        wide += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if wide >= invalid {
        let message =
            "the file mixes UTF-8 with another encoding; save it as UTF-8, or set `encoding`";
        let valid = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        return Err(Problem::at_offset(&valid, valid.len(), message));
    }
    Ok(WINDOWS_1252)
}

/// The trimmed lines that are neither blank nor `#` comments, with their numbers.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}
