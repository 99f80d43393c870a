//! The names of time zones, as programs write them after a time.

use jiff::civil::DateTime;

/// Abbreviations with their offsets from UTC in minutes. Ambiguous abbreviations are left out:
/// `CST` is in America and in China, and `IST` in India, Ireland and Israel.
const ABBREVIATIONS: &[(&str, i16)] = &[
    ("Z", 0),
    ("UT", 0),
    ("UTC", 0),
    ("GMT", 0),
    ("WET", 0),
    ("WEST", 60),
    ("BST", 60),
    ("CET", 60),
    ("MEZ", 60),
    ("CEST", 120),
    ("MESZ", 120),
    ("EET", 120),
    ("SAST", 120),
    ("EEST", 180),
    ("MSK", 180),
    ("HKT", 480),
    ("SGT", 480),
    ("AWST", 480),
    ("JST", 540),
    ("KST", 540),
    ("ACST", 570),
    ("AEST", 600),
    ("ACDT", 630),
    ("AEDT", 660),
    ("NZST", 720),
    ("NZDT", 780),
    ("BRT", -180),
    ("EDT", -240),
    ("EST", -300),
    ("CDT", -300),
    ("MDT", -360),
    ("MST", -420),
    ("PDT", -420),
    ("PST", -480),
    ("AKDT", -480),
    ("AKST", -540),
    ("HST", -600),
];

/// The offset in minutes of an abbreviation such as `CET`.
pub(super) fn offset_of_abbreviation(name: &str) -> Option<i16> {
    let found = ABBREVIATIONS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|&(_, minutes)| minutes)
}

/// The offset in minutes that a zone such as `Europe/Berlin` had at a local time.
pub(super) fn offset_in_region(name: &str, local: DateTime) -> Option<i16> {
    if !name.contains('/') {
        return None;
    }
    let zoned = local.in_tz(name).ok()?;
    i16::try_from(zoned.offset().seconds() / 60).ok()
}
