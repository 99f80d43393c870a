use std::collections::HashMap;

use kartei_core::{Detected, ImportOptions};
use kartei_mvvm::{Cx, Validation, ViewModel, view_model};

use crate::scope::Notify;
use crate::words::Item;

const ENCODINGS: [(&str, &str); 20] = [
    ("UTF-8", "Unicode"),
    ("UTF-16LE", "Unicode"),
    ("UTF-16BE", "Unicode"),
    ("windows-1252", "Western"),
    ("macintosh", "Western"),
    ("windows-1250", "Central European"),
    ("ISO-8859-2", "Central European"),
    ("windows-1257", "Baltic"),
    ("windows-1251", "Cyrillic"),
    ("KOI8-U", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("windows-874", "Thai"),
    ("windows-1258", "Vietnamese"),
    ("GBK", "Simplified Chinese"),
    ("Big5", "Traditional Chinese"),
    ("Shift_JIS", "Japanese"),
    ("EUC-KR", "Korean"),
];
const DELIMITERS: [(u8, &str); 6] = [
    (b',', "Comma"),
    (b';', "Semicolon"),
    (b'\t', "Tab"),
    (b'|', "Vertical bar"),
    (b':', "Colon"),
    (b' ', "Space"),
];

/// How a file is to be read. What is null or empty is detected.
#[derive(ViewModel)]
pub(crate) struct ImportSettings {
    #[observable(two_way, changed = sheet_changed)]
    pub(super) sheet: Option<String>,
    #[observable(two_way, changed = edited)]
    encoding: Option<String>,
    #[observable(two_way, changed = edited)]
    delimiter: Option<u8>,
    #[observable(two_way, changed = edited)]
    #[validate(pattern = r"\s*[0-9]{0,9}\s*", message = "Enter a line's number.")]
    first_line: String,
    #[observable(two_way, changed = edited)]
    has_header: bool,
    /// With commas between.
    #[observable(two_way, changed = edited)]
    nulls: String,
    /// Null in a format that has no header.
    #[observable]
    pub(super) detected_first_line: Option<u32>,
    detected: Detected,
    /// The first line and the header of the sheets that have been looked at before.
    other_sheets: HashMap<Option<String>, (String, bool)>,
    validation: Validation,
    changed: Notify,
}

#[view_model]
impl ImportSettings {
    pub(super) fn new(detected: Detected, changed: Notify) -> Self {
        Self {
            sheet: detected.sheet.clone(),
            encoding: None,
            delimiter: None,
            first_line: String::new(),
            has_header: true,
            nulls: String::new(),
            detected_first_line: None,
            detected,
            other_sheets: HashMap::new(),
            validation: Validation::default(),
            changed,
        }
    }

    #[computed]
    fn format(&self) -> &str {
        self.detected.format
    }

    /// Each of these three lists is empty if there is nothing to choose.
    #[computed]
    pub(super) fn sheets(&self) -> Vec<Item<Option<String>>> {
        let names = self.detected.sheets.iter().filter(|_| self.detected.sheets.len() > 1);
        names.map(|name| Item::new(Some(name.clone()), name)).collect()
    }

    #[computed]
    fn encodings(&self) -> Vec<Item<Option<String>>> {
        let Some(detected) = self.detected.encoding else { return Vec::new() };
        let others = ENCODINGS.into_iter().filter(|&(label, _)| label != detected);
        let others = others.map(|(label, script)| {
            Item::new(Some(label.to_owned()), format!("{script} ({label})"))
        });
        [Item::new(None, detected)].into_iter().chain(others).collect()
    }

    #[computed]
    fn delimiters(&self) -> Vec<Item<Option<u8>>> {
        let Some(detected) = self.detected.delimiter else { return Vec::new() };
        let name = |byte: u8| {
            DELIMITERS
                .iter()
                .find(|known| known.0 == byte)
                .map_or(char::from(byte).to_string(), |known| known.1.to_owned())
        };
        let others = DELIMITERS
            .into_iter()
            .filter(|&(byte, _)| Some(byte) != detected)
            .map(|(byte, name)| Item::new(Some(byte), name));
        [Item::new(None, detected.map_or("None: one column".to_owned(), name))]
            .into_iter()
            .chain(others)
            .collect()
    }

    /// Takes up what has been detected anew, given all that the user has chosen.
    pub(super) fn note_detected(&mut self, detected: Detected) {
        self.detected.delimiter =
            if self.delimiter.is_none() { detected.delimiter } else { self.detected.delimiter };
    }

    pub(super) fn options_for(&self, sheet: Option<String>) -> ImportOptions {
        let (first_line, has_header) = if sheet == self.sheet {
            (self.first_line.clone(), self.has_header)
        } else {
            self.recall(&sheet)
        };
        ImportOptions {
            sheet,
            encoding: self.encoding.clone(),
            delimiter: self.delimiter,
            first_line: first_line.trim().parse().ok(),
            no_header: !has_header,
            nulls: self
                .nulls
                .split(',')
                .map(str::trim)
                .filter(|null| !null.is_empty())
                .map(str::to_owned)
                .collect(),
            ..ImportOptions::default()
        }
    }

    fn recall(&self, sheet: &Option<String>) -> (String, bool) {
        self.other_sheets.get(sheet).cloned().unwrap_or((String::new(), true))
    }

    fn sheet_changed(&mut self, old: &Option<String>, new: &Option<String>, _: &Cx<Self>) {
        self.other_sheets.insert(old.clone(), (self.first_line.clone(), self.has_header));
        (self.first_line, self.has_header) = self.recall(new);
        (self.changed)();
    }

    fn edited<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.changed)();
    }
}
