//! Bytes that an import could not decode. Each is kept as text such as `�(E9)`, which flags its
//! cell.

const OPENING: &str = "\u{fffd}(";

/// Appends a marker such as `�(E9)` to `text` for each of `bytes`.
pub(crate) fn spell_out(bytes: &[u8], text: &mut String) {
    for byte in bytes {
        text.push_str(&format!("{OPENING}{byte:02X})"));
    }
}

/// Whether `text` contains a marker written by [`spell_out`].
pub(crate) fn is_in(text: &str) -> bool {
    if text.is_ascii() {
        return false;
    }
    text.split(OPENING).skip(1).any(|after_opening| match after_opening.as_bytes() {
        [high, low, b')', ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        _ => false,
    })
}

/// Decodes UTF-8, and replaces each invalid byte with a marker.
pub(crate) fn from_utf8(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        spell_out(chunk.invalid(), &mut text);
    }
    text
}
