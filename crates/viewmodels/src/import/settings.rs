use std::collections::HashMap;

use kartei_core::{Detected, Import, ImportOptions};
use kartei_mvvm::{Cx, Validation, ViewModel, view_model};

use super::doubts::Switch;
use super::sheets::SheetName;
use crate::controls::Item;
use crate::helpers::Callback;

const ENCODINGS: [(&str, &str); 24] = [
    ("UTF-8", "Unicode"),
    ("UTF-16LE", "Unicode"),
    ("UTF-16BE", "Unicode"),
    ("windows-1252", "Western"),
    ("macintosh", "Western"),
    ("cp850", "Western, DOS"),
    ("cp437", "American, DOS"),
    ("windows-1250", "Central European"),
    ("ISO-8859-2", "Central European"),
    ("cp852", "Central European, DOS"),
    ("windows-1257", "Baltic"),
    ("windows-1251", "Cyrillic"),
    ("KOI8-U", "Cyrillic"),
    ("IBM866", "Cyrillic, DOS"),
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

/// How the sheet that is shown is to be read. What is null or empty is detected.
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
    switches: HashMap<Switch, bool>,
    detected: Detected,
    /// For the sheets that are not shown. Those that are missing have nothing set.
    other_sheets: HashMap<SheetName, SheetSettings>,
    import: Import,
    validation: Validation,
    changed: Callback,
}

/// All settings but the blanks, which hold for every sheet.
#[derive(Clone)]
struct SheetSettings {
    encoding: Option<String>,
    delimiter: Option<u8>,
    first_line: String,
    has_header: bool,
    switches: HashMap<Switch, bool>,
    detected_first_line: Option<u32>,
}

impl Default for SheetSettings {
    fn default() -> Self {
        Self {
            encoding: None,
            delimiter: None,
            first_line: String::new(),
            has_header: true,
            switches: HashMap::new(),
            detected_first_line: None,
        }
    }
}

/// What a preview starts with. Since it shows the cells that have undecodable bytes, those are no error.
pub(crate) fn initial_options() -> ImportOptions {
    ImportOptions { keeps_bad_bytes: true, ..ImportOptions::default() }
}

#[view_model]
impl ImportSettings {
    pub(super) fn new(import: Import, changed: Callback) -> Self {
        let detected = import.detected();
        Self {
            sheet: detected.sheet.clone(),
            encoding: None,
            delimiter: None,
            first_line: String::new(),
            has_header: true,
            nulls: String::new(),
            detected_first_line: None,
            switches: HashMap::new(),
            detected,
            other_sheets: HashMap::new(),
            import,
            validation: Validation::default(),
            changed,
        }
    }

    /// What a sheet is called in a file of this kind.
    #[computed]
    fn sheet_label(&self) -> &str {
        match self.detected.format {
            _ if self.detected.is_collection => "Table",
            "Web page" => "Table",
            "JSON" | "XML" => "List",
            _ => "Sheet",
        }
    }

    #[computed]
    pub(super) fn all_sheets_label(&self) -> String {
        match self.sheet_label() {
            "Table" => "Import all tables".to_owned(),
            label => format!("Make a table of each {}", label.to_lowercase()),
        }
    }

    #[computed]
    pub(super) fn format(&self) -> &str {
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

    pub(super) fn set_switch(&mut self, switch: Switch, is_on: bool) {
        self.switches.insert(switch, is_on);
        (self.changed)();
    }

    /// Takes up what reading a sheet has shown, given all that the user has chosen.
    pub(super) fn note_detected(
        &mut self,
        sheet: &SheetName,
        detected: Detected,
        first_line: Option<u64>,
    ) {
        let first_line = first_line.map(|line| line as u32);
        if *sheet != self.sheet {
            self.other_sheets.entry(sheet.clone()).or_default().detected_first_line = first_line;
            return;
        }
        self.detected_first_line = first_line.or(self.detected_first_line);
        if self.delimiter.is_none() {
            self.detected.delimiter = detected.delimiter;
        }
    }

    pub(super) fn options_for(&self, sheet: &SheetName) -> ImportOptions {
        let own = if *sheet == self.sheet { self.shown() } else { self.recall(sheet) };
        let switch = |switch| own.switches.get(&switch).copied();
        let nulls = self.nulls.split(',').map(str::trim).filter(|null| !null.is_empty());
        ImportOptions {
            sheet: sheet.clone(),
            encoding: own.encoding.clone(),
            delimiter: own.delimiter,
            first_line: own.first_line.trim().parse().ok(),
            no_header: !own.has_header,
            nulls: nulls.map(str::to_owned).collect(),
            skips_units: switch(Switch::SkipsUnits).unwrap_or(false),
            skips_totals: switch(Switch::SkipsTotals).unwrap_or(false),
            has_row_names: switch(Switch::HasRowNames),
            has_backslash_escapes: switch(Switch::HasBackslashEscapes),
            is_by_columns: switch(Switch::IsByColumns),
            ..initial_options()
        }
    }

    fn shown(&self) -> SheetSettings {
        SheetSettings {
            encoding: self.encoding.clone(),
            delimiter: self.delimiter,
            first_line: self.first_line.clone(),
            has_header: self.has_header,
            switches: self.switches.clone(),
            detected_first_line: self.detected_first_line,
        }
    }

    fn recall(&self, sheet: &SheetName) -> SheetSettings {
        self.other_sheets.get(sheet).cloned().unwrap_or_default()
    }

    fn sheet_changed(&mut self, old: &SheetName, new: &SheetName, _: &Cx<Self>) {
        self.other_sheets.insert(old.clone(), self.shown());
        let recalled = self.recall(new);
        self.encoding = recalled.encoding;
        self.delimiter = recalled.delimiter;
        self.first_line = recalled.first_line;
        self.has_header = recalled.has_header;
        self.switches = recalled.switches;
        self.detected_first_line = recalled.detected_first_line;
        // Among several files, each has its own format. An unknown sheet is reported when it is read.
        if let Ok(import) =
            self.import.with_options(ImportOptions { sheet: new.clone(), ..initial_options() })
        {
            self.detected = import.detected();
        }
        (self.changed)();
    }

    fn edited<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.changed)();
    }
}
