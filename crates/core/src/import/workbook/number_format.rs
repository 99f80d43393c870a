//! An Excel number means nothing without its format: it may be a date, a time, or a postcode.

use jiff::SignedDuration;
use jiff::civil::date;

use crate::import::row::Declared;
use crate::value::number::{padded, significant};

const MILLISECONDS_PER_DAY: f64 = 86_400_000.0;
/// The code that stands for `[h]`, `[mm]` and their like.
const ELAPSED: char = '[';

#[derive(Debug, Clone, PartialEq)]
pub(super) enum NumberFormat {
    /// With at least this many decimal places. More are never rounded away.
    Plain {
        places: u32,
    },
    /// Digits within a mask such as `00000-0000`. The first whose limit the number keeps to is used.
    Masks(Vec<(f64, Vec<Piece>)>),
    Date {
        has_time: bool,
    },
    Time,
    /// Hours without end, as in `[h]:mm`.
    Elapsed,
    /// `"TRUE";"TRUE";"FALSE"`, which is how LibreOffice saves booleans.
    Boolean,
    Text,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Piece {
    /// A letter or sign with a meaning, in lower case.
    Code(char),
    Literal(char),
}

impl NumberFormat {
    pub(super) const GENERAL: Self = Self::Plain { places: 0 };

    /// `code` is that of a format of the workbook's own. The others go by their numbers.
    pub(super) fn new(id: u32, code: Option<&str>) -> Self {
        match (id, code) {
            (_, Some(code)) => Self::parse(code),
            (2 | 4 | 7 | 8 | 39 | 40 | 43 | 44, _) => Self::Plain { places: 2 },
            (14..=17 | 27..=31 | 36 | 50..=58, _) => Self::Date { has_time: false },
            (22, _) => Self::Date { has_time: true },
            (46, _) => Self::Elapsed,
            (18..=21 | 32..=35 | 45 | 47, _) => Self::Time,
            (49, _) => Self::Text,
            _ => Self::GENERAL,
        }
    }

    pub(super) fn spell(&self, number: f64, is_1904: bool) -> (String, Declared) {
        let plain = significant(number);
        let special = match self {
            Self::Plain { places } => return (padded(plain, *places), Declared::Number),
            Self::Text => return (plain, Declared::Text),
            Self::Masks(masks) => masked(&plain, number, masks).map(|text| (text, Declared::Text)),
            Self::Boolean => [0.0, 1.0]
                .contains(&number)
                .then(|| ((number == 1.0).to_string(), Declared::Nothing)),
            Self::Elapsed => Some((duration(number), Declared::Text)),
            Self::Time if number < 367.0 => Some((duration(number), Declared::Text)),
            // Beyond the days of the year 1900, it is a date of which only the time is shown.
            Self::Time => moment(number, is_1904, true).map(|text| (text, Declared::Nothing)),
            Self::Date { has_time } => {
                moment(number, is_1904, *has_time).map(|text| (text, Declared::Nothing))
            }
        };
        special.unwrap_or((plain, Declared::Number))
    }

    fn parse(code: &str) -> Self {
        let sections =
            sections(&code.replace("General", "#").replace("GENERAL", "#").replace("general", "#"));
        let codes: String = sections[0]
            .1
            .iter()
            .filter_map(|piece| if let Piece::Code(code) = piece { Some(*code) } else { None })
            .collect();
        let (has_time, is_scientific) =
            (codes.contains(['h', 's']), codes.contains("e+") || codes.contains("e-"));
        let has_inner_dash = sections[0].1.windows(3).any(|pieces| {
            matches!(
                pieces,
                [Piece::Code('#'), Piece::Code('-') | Piece::Literal('-'), Piece::Code('#')]
            )
        });
        if codes.is_empty() && matches!(&sections[..], [yes, also, no] if yes == also && yes != no)
        {
            Self::Boolean
        } else if codes.contains(ELAPSED) {
            Self::Elapsed
        } else if codes.contains(['y', 'd']) || (codes.contains('m') && !has_time) {
            Self::Date { has_time }
        } else if has_time {
            Self::Time
        } else if codes.contains('@') && !codes.contains(['0', '#']) {
            Self::Text
        } else if is_scientific || codes.contains(['%', '/']) {
            Self::GENERAL
        } else if let Some((_, fraction)) = codes.split_once('.') {
            Self::Plain { places: fraction.matches('0').count() as u32 }
        } else if (codes.matches('0').count() > 1 || has_inner_dash) && !codes.contains(',') {
            Self::Masks(sections)
        } else {
            Self::GENERAL
        }
    }
}

/// `14:30`, `14:30:05` or `36:00`.
pub(super) fn duration(days: f64) -> String {
    let milliseconds = (days.abs() * MILLISECONDS_PER_DAY).round() as u64;
    let (sign, seconds) = (if days < 0.0 { "-" } else { "" }, milliseconds / 1000);
    let minutes = format!("{sign}{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    match (seconds % 60, milliseconds % 1000) {
        (0, 0) => minutes,
        (seconds, 0) => format!("{minutes}:{seconds:02}"),
        (seconds, fraction) => format!("{minutes}:{seconds:02}.{fraction:03}"),
    }
}

/// Excel counts a 29 February 1900 that never was, so the days before it are one off.
fn moment(serial: f64, is_1904: bool, shows_time: bool) -> Option<String> {
    let epoch = match serial {
        _ if is_1904 => date(1904, 1, 1),
        0.0..1.0 => return Some(duration(serial)),
        1.0..60.0 => date(1899, 12, 31),
        60.0..61.0 => return Some("1900-02-29".to_owned()),
        _ => date(1899, 12, 30),
    };
    let milliseconds = (serial * MILLISECONDS_PER_DAY).round() as i64;
    let moment =
        epoch.at(0, 0, 0, 0).checked_add(SignedDuration::from_millis(milliseconds)).ok()?;
    let has_time = shows_time || milliseconds % MILLISECONDS_PER_DAY as i64 != 0;
    Some(if has_time { moment.to_string() } else { moment.date().to_string() })
}

/// `None` unless the number is whole and not negative.
fn masked(digits: &str, number: f64, masks: &[(f64, Vec<Piece>)]) -> Option<String> {
    let (_, mask) = masks
        .iter()
        .find(|(limit, _)| number <= *limit)
        .filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let first = mask.iter().position(|piece| matches!(piece, Piece::Code('0' | '#')))?;
    let (mut digits, mut text) = (digits.chars().rev(), Vec::new());
    for (index, piece) in mask.iter().enumerate().rev() {
        match *piece {
            Piece::Code('0') => text.push(digits.next().unwrap_or('0')),
            Piece::Code('#') => text.extend(digits.next()),
            Piece::Code(c) | Piece::Literal(c) => text.push(c),
        }
        text.extend(digits.by_ref().take(if index == first { usize::MAX } else { 0 }));
    }
    Some(text.into_iter().rev().collect())
}

/// The parts between semicolons, each with the limit of its `[<=…]`. There is at least one.
fn sections(code: &str) -> Vec<(f64, Vec<Piece>)> {
    let (mut sections, mut chars) = (Vec::new(), code.chars());
    let (mut limit, mut pieces) = (f64::INFINITY, Vec::new());
    while let Some(c) = chars.next() {
        match c {
            ';' => sections
                .push((std::mem::replace(&mut limit, f64::INFINITY), std::mem::take(&mut pieces))),
            '"' => pieces.extend(chars.by_ref().take_while(|&c| c != '"').map(Piece::Literal)),
            '\\' => pieces.extend(chars.next().map(Piece::Literal)),
            '_' | '*' => _ = chars.next(),
            '[' => {
                let inner =
                    chars.by_ref().take_while(|&c| c != ']').collect::<String>().to_lowercase();
                limit =
                    inner.strip_prefix("<=").and_then(|limit| limit.parse().ok()).unwrap_or(limit);
                // Elapsed time, as in `[h]:mm`.
                pieces.extend(
                    (!inner.is_empty() && inner.chars().all(|c| "hms".contains(c)))
                        .then_some(Piece::Code(ELAPSED)),
                );
            }
            _ => pieces.push(Piece::Code(c.to_ascii_lowercase())),
        }
    }
    sections.push((limit, pieces));
    sections
}
