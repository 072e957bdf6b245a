//! The checksum by which an edit to a file is seen.
//!
//! What tools change by themselves is no edit: line ends, a byte-order mark, and the layout of JSON.

use serde_json::Value;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// Larger JSON goes by its bytes, since parsing it would take longer than writing it did.
const MAX_PARSED: u64 = 8 << 20;

/// The file at `path`, after any byte-order mark.
pub fn open(path: &Path) -> std::io::Result<impl BufRead + use<>> {
    let mut file = BufReader::with_capacity(1 << 16, std::fs::File::open(path)?);
    if file.fill_buf()?.starts_with(BYTE_ORDER_MARK) {
        file.consume(BYTE_ORDER_MARK.len());
    }
    Ok(file)
}

/// Of the file at `path`, which has or will have this name.
pub fn of(path: &Path, name: &str) -> std::io::Result<String> {
    let mut hasher = blake3::Hasher::new();
    let mut text = Vec::new();
    if name.ends_with(".json") && path.metadata()?.len() <= MAX_PARSED {
        open(path)?.read_to_end(&mut text)?;
    }
    if let Ok(mut value) = serde_json::from_slice(&text) {
        spell_numbers_alike(&mut value);
        hasher.update(&serde_json::to_vec(&value)?);
    } else {
        let mut file = open(path)?;
        while let chunk @ [_, ..] = file.fill_buf()? {
            chunk.split(|&byte| byte == b'\r').for_each(|part| _ = hasher.update(part));
            let length = chunk.len();
            file.consume(length);
        }
    }
    Ok(hasher.finalize().to_hex()[..16].into())
}

/// jq writes 4.0 as 4.
fn spell_numbers_alike(value: &mut Value) {
    match value {
        Value::Number(number) => *value = number.as_f64().into(),
        Value::Array(items) => items.iter_mut().for_each(spell_numbers_alike),
        Value::Object(fields) => fields.values_mut().for_each(spell_numbers_alike),
        _ => {}
    }
}
