use crate::{error::Error, sheet::Sheet};
pub fn recognises(_: &[u8]) -> bool {
    false
}
pub fn read(_: &[u8], _: Option<usize>) -> Result<Sheet, Error> {
    Err(Error::Unrecognised)
}
