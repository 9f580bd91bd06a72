//! From the bytes of a file to the text of its score.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use encoding_rs::Encoding;
use zip::ZipArchive;

use super::tree;
use crate::encoding;
use crate::error::{Error, Limit, MAX_UNZIPPED_BYTES};

const ZIP_MARK: &[u8] = b"PK\x03\x04";
const CONTAINER: &str = "META-INF/container.xml";
/// Enough of a file to hold its XML declaration.
const HEAD_BYTES: usize = 1024;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub fn recognises(bytes: &[u8]) -> bool {
    let head = encoding::decode(&bytes[..bytes.len().min(HEAD_BYTES)], None);
    bytes.starts_with(ZIP_MARK) || head.is_ok_and(|head| head.trim_start().starts_with('<'))
}

/// The score inside an `.mxl` file, or else the bytes as they are.
pub fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Error> {
    if !bytes.starts_with(ZIP_MARK) {
        return Ok(bytes.into());
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_UNZIPPED_BYTES as u128) {
        return Err(Limit::UnzippedSize.into());
    }
    let names: Vec<String> = archive.file_names().flatten().map(String::from).collect();
    let listed = match names.iter().position(|name| name == CONTAINER) {
        Some(index) => tree::root_file(&decode(&extract(&mut archive, index)?)?)?,
        None => None,
    };
    let is_score = |name: &String| {
        let name = name.to_lowercase();
        let is_aside = name.starts_with("meta-inf") || name.starts_with("__macosx");
        !is_aside && [".xml", ".musicxml"].iter().any(|ending| name.ends_with(ending))
    };
    if names.iter().any(|name| name.ends_with(".mscx")) {
        return Err(Error::MuseScore);
    }
    let index = names
        .iter()
        .position(|name| Some(name) == listed.as_ref())
        .or_else(|| names.iter().position(is_score));
    Ok(extract(&mut archive, index.ok_or(Error::Unrecognised)?)?.into())
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Damaged(format!("it cannot be unzipped: {cause}"))
}

/// The size that an entry claims is not believed.
fn extract(archive: &mut Archive, index: usize) -> Result<Vec<u8>, Error> {
    let entry = archive.by_index(index).map_err(damaged)?;
    let mut bytes = Vec::with_capacity(entry.size().min(MAX_UNZIPPED_BYTES as u64) as usize);
    let mut limited = entry.take(MAX_UNZIPPED_BYTES as u64);
    limited.read_to_end(&mut bytes).map_err(damaged)?;
    match limited.into_inner().read(&mut [0]).map_err(damaged)? {
        0 => Ok(bytes),
        _ => Err(Limit::UnzippedSize.into()),
    }
}

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Limit> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let declaration = head.split("?>").next().and_then(|start| start.split_once("encoding"));
    let label = declaration.and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    encoding::decode(
        bytes,
        label.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes())),
    )
}
