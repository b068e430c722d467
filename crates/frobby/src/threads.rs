//! Frobby has no option for threads, so the environment says how many to use.

use monoslice_core::Options;

/// The options of every computation.
pub(crate) fn options() -> Result<Options, String> {
    let mut options = Options::default();
    if let Some(text) = std::env::var_os("MONOSLICE_THREADS").filter(|text| !text.is_empty()) {
        let threads = text.to_str().and_then(|text| text.parse().ok());
        options.threads = threads
            .ok_or_else(|| format!("MONOSLICE_THREADS must be a number, but it is {text:?}"))?;
    }
    Ok(options)
}
