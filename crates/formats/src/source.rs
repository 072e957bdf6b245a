//! The bytes of a file: within the limit, unpacked, and of a kind that can be read.

use crate::document::Notes;
use crate::error::Problem;
use crate::foreign::refusal;
use std::io::Read;
use std::path::Path;

pub(crate) const MAX_BYTES: u64 = 1 << 30;

pub(crate) enum Opened {
    Text(Vec<u8>),
    /// A zip archive or an OLE file, as spreadsheets are.
    Workbook(Vec<u8>),
}

const EXPORT: &str = "export the columns of each node and its parent as CSV";
const UNPACK: &str = "unpack it, or compress it with gzip";

/// Where a signature stands, the signature, what it marks, and the way out.
const BINARY: &[(usize, &[u8], &str, &str)] = &[
    (68, b"GPKG", "a GeoPackage", "export its layer of reaches as CSV, as with `ogr2ogr -f CSV`"),
    (68, b"GP1", "a GeoPackage", "export its layer of reaches as CSV, as with `ogr2ogr -f CSV`"),
    (0, b"SQLite format 3\0", "an SQLite database or a GeoPackage", EXPORT),
    (0, b"\0\0\x27\x0a", "a shapefile", "export its attribute table as CSV"),
    (0, b"PAR1\x15", "a Parquet file", EXPORT),
    (0, b"ARROW1\0", "an Arrow or Feather file", EXPORT),
    (0, b"\x89HDF", "an HDF5 or netCDF file", EXPORT),
    (0, b"CDF\x01", "a netCDF file", EXPORT),
    (0, b"\x93NUMPY", "a NumPy array", EXPORT),
    (0, b"\x80\x04\x95", "a Python pickle", "save the graph with networkx's write_graphml"),
    (0, b"\x80\x05\x95", "a Python pickle", "save the graph with networkx's write_graphml"),
    (0, b"X\n\0\0\0", "an R data file", EXPORT),
    (0, b"%PDF-", "a PDF", "copy the hierarchy into a text file, as an indented outline"),
    (257, b"ustar", "a tar archive", "unpack it, and name the file inside, such as nodes.dmp"),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"\xfd7zXZ", "compressed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with Zstandard", UNPACK),
    (0, b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (0, b"\x1f\x8b", "compressed twice", "unpack it once"),
];

pub(crate) fn open(path: &Path, notes: &mut Notes) -> Result<Opened, Problem> {
    let unreadable = |error: std::io::Error| Problem::new(format!("cannot read it: {error}"));
    let too_large =
        |when: &str| Problem::new(format!("it is larger than the limit of 1 GiB{when}"));
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let length = file.metadata().map_err(unreadable)?.len();
    if length > MAX_BYTES {
        return Err(too_large(""));
    }
    let mut bytes = Vec::with_capacity(length as usize);
    if file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > MAX_BYTES {
        return Err(too_large(""));
    }
    if bytes.starts_with(b"\x1f\x8b") {
        let damaged =
            |error| Problem::new(format!("its gzip data is damaged or cut short: {error}"));
        // The length that gzip records can be wrong, so it is measured before any room is taken.
        let length = gunzip(&bytes, &mut std::io::sink()).map_err(damaged)?;
        if length > MAX_BYTES {
            return Err(too_large(" once unpacked"));
        }
        let packed = std::mem::replace(&mut bytes, Vec::with_capacity(length as usize));
        gunzip(&packed, &mut bytes).map_err(damaged)?;
        notes.details.push(("compression", "gzip".into()));
    }
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Ok(Opened::Workbook(bytes));
    }
    // Text could have any of the later signatures by chance, but has no zero before them.
    let has = |at: usize, signature| {
        bytes.get(at..).is_some_and(|rest| rest.starts_with(signature))
            && (at < 8 || bytes[..at].contains(&0))
    };
    match BINARY.iter().find(|kind| has(kind.0, kind.1)) {
        Some((_, _, what, way_out)) => Err(refusal(what, way_out)),
        None => Ok(Opened::Text(bytes)),
    }
}

/// Unpacks each member, up to just past the limit. Zeros may follow the last, as on a tape.
fn gunzip(mut packed: &[u8], out: &mut impl std::io::Write) -> std::io::Result<u64> {
    let mut length = 0;
    while length <= MAX_BYTES && packed.iter().any(|&byte| byte != 0) {
        let member = flate2::bufread::GzDecoder::new(&mut packed);
        length += std::io::copy(&mut member.take(MAX_BYTES + 1 - length), out)?;
    }
    Ok(length)
}

/// In lower case, and from before any `.gz`.
pub(crate) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let unpacked = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
    unpacked.extension().unwrap_or_default().to_string_lossy().into_owned()
}
