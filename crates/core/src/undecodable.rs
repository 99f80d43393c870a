//! Bytes that an import could not decode. Each is kept as text such as `�(E9)`, which flags its cell.

const OPENING: &str = "\u{fffd}(";

pub(crate) fn spell_out(bytes: &[u8], text: &mut String) {
    for byte in bytes {
        text.push_str(&format!("{OPENING}{byte:02X})"));
    }
}

pub(crate) fn is_in(text: &str) -> bool {
    if text.is_ascii() {
        return false;
    }
    text.split(OPENING).skip(1).any(|rest| {
        matches!(rest.as_bytes(), [high, low, b')', ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit())
    })
}
