//! Bytes to text: UTF-8, UTF-16 and Windows-1252, with any line ends.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a file and ends its lines with `\n`. `None` if it is not text.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    let (encoding, body) = match Encoding::for_bom(bytes) {
        Some((encoding, bom)) => (Some(encoding), &bytes[bom..]),
        None => (bare_utf16(bytes), bytes),
    };
    let text = match (encoding, std::str::from_utf8(body)) {
        (Some(encoding), _) => encoding.decode_without_bom_handling(body).0,
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => WINDOWS_1252.decode_without_bom_handling(body).0,
    };
    if text.contains('\0') {
        return None;
    }
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    let mut text = text.to_owned();
    for end in ["\r\n", "\r", "\u{85}", "\u{2028}", "\u{2029}"] {
        if text.contains(end) {
            text = text.replace(end, "\n");
        }
    }
    Some(text)
}

/// UTF-16 without a mark shows in its ASCII characters, whose high bytes are zero.
fn bare_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    const SAMPLE_UNITS: usize = 4096;
    let units = bytes.chunks_exact(2).take(SAMPLE_UNITS);
    // The digit 0 in one byte order is the full-width space in the other, so it counts for neither.
    let units = units.filter(|unit| !matches!(unit, [0, b'0'] | [b'0', 0]));
    let zeros = |side: usize| units.clone().filter(|unit| unit[side] == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let common = units.count() / 8;
    if second > common && second > 4 * first {
        Some(UTF_16LE)
    } else if first > common && first > 4 * second {
        Some(UTF_16BE)
    } else {
        None
    }
}
