//! x
pub(crate) fn run() -> Result<bool, crate::Error> {
    Ok(true)
}
