//! A LEF or DEF file as text whose every byte is where the file has it, so that wiring can be spliced in.

use crate::formats::input::InputFile;
use crate::formats::text::diagnostic::Diagnostic;
use crate::formats::text::load::unzipped;
use crate::formats::text::source::Source;

/// The text, and the bytes that it stands for.
pub(super) fn load(file: &InputFile) -> Result<(Source, Vec<u8>), Diagnostic> {
    let name = file.name();
    let mut bytes = unzipped(&file.bytes).map_err(|cause| Diagnostic::unreadable(&name, &cause))?.into_owned();
    // No other tool reads UTF-16, so such a file goes on as UTF-8.
    if bytes.contains(&0) {
        bytes = Source::decode(&name, &bytes)?.text.into_bytes();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    if !text.contains('\n') {
        text = text.replace('\r', "\n");
    }
    Ok((Source::new(&name, text), bytes))
}
