//! The preview's settings for how each sheet is read, such as its encoding and its first line.

use std::collections::HashMap;

use kartei_core::{Detected, Import, ImportOptions, SheetKind};
use kartei_mvvm::{Cx, Validation, ViewModel, view_model};

use super::questions::Switch;
use super::sheets::SheetName;
use crate::controls::Item;
use crate::helpers::Callback;

/// The encodings to choose from, each with the script that it is for.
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
/// The delimiters to choose from, each with its name.
const DELIMITERS: [(u8, &str); 6] = [
    (b',', "Comma"),
    (b';', "Semicolon"),
    (b'\t', "Tab"),
    (b'|', "Vertical bar"),
    (b':', "Colon"),
    (b' ', "Space"),
];

/// The settings for reading the shown sheet. A null or empty setting is detected automatically.
#[derive(ViewModel)]
pub(crate) struct ImportSettings {
    /// The sheet that is shown. Null for the only table of a file.
    #[observable(two_way, changed = sheet_changed)]
    pub(super) sheet: Option<String>,
    #[observable(two_way, changed = setting_changed)]
    encoding: Option<String>,
    #[observable(two_way, changed = setting_changed)]
    delimiter: Option<u8>,
    #[observable(two_way, changed = setting_changed)]
    #[validate(pattern = r"\s*[0-9]{0,9}\s*", message = "Enter a line's number.")]
    first_line: String,
    #[observable(two_way, changed = setting_changed)]
    has_header: bool,
    /// A comma-separated list of the texts that are read as blank, in every sheet.
    #[observable(two_way, changed = setting_changed)]
    nulls: String,
    /// The line on which the table was found to start. Null in a format that has no header.
    #[observable]
    detected_first_line: Option<u32>,
    /// The user's answers to the questions about the sheet's structure.
    switches: HashMap<Switch, bool>,
    detected: Detected,
    /// The settings of the sheets that are not shown. A sheet without an entry has the defaults.
    other_sheets: HashMap<SheetName, SheetSettings>,
    import: Import,
    validation: Validation,
    /// Tells the dialog that a sheet may have to be read again.
    on_change: Callback,
}

/// The settings that are stored separately for each sheet.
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

/// The options that a preview starts with. Undecodable bytes are not an error here, because the
/// preview flags the cells that contain them.
pub(crate) fn initial_options() -> ImportOptions {
    ImportOptions { keeps_bad_bytes: true, ..ImportOptions::default() }
}

fn delimiter_name(delimiter: u8) -> String {
    for (known, name) in DELIMITERS {
        if known == delimiter {
            return name.to_owned();
        }
    }
    char::from(delimiter).to_string()
}

#[view_model]
impl ImportSettings {
    pub(super) fn new(import: Import, on_change: Callback) -> Self {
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
            on_change,
        }
    }

    /// What a sheet is called in a file of this kind.
    #[computed]
    fn sheet_label(&self) -> &str {
        match self.sheet_kind() {
            SheetKind::Table => "Table",
            SheetKind::List => "List",
            _ => "Sheet",
        }
    }

    /// The label of the checkbox that imports all sheets.
    #[computed]
    pub(super) fn all_sheets_label(&self) -> String {
        if self.sheet_kind() == SheetKind::Table {
            return "Import all tables".to_owned();
        }
        format!("Make a table of each {}", self.sheet_label().to_lowercase())
    }

    fn sheet_kind(&self) -> SheetKind {
        if self.detected.is_collection { SheetKind::Table } else { self.detected.sheet_kind }
    }

    /// The name of the file's format, such as "JSON".
    #[computed]
    pub(super) fn format(&self) -> &str {
        self.detected.format
    }

    /// The sheets to choose from. Empty unless there are several.
    #[computed]
    fn sheets(&self) -> Vec<Item<Option<String>>> {
        if self.detected.sheets.len() < 2 {
            return Vec::new();
        }
        self.detected.sheets.iter().map(|name| Item::new(Some(name.clone()), name)).collect()
    }

    /// The encodings to choose from, starting with the detected one. Empty unless the file is text.
    #[computed]
    fn encodings(&self) -> Vec<Item<Option<String>>> {
        let Some(detected) = self.detected.encoding else { return Vec::new() };
        let mut items = vec![Item::new(None, detected)];
        for (label, script) in ENCODINGS {
            if label != detected {
                items.push(Item::new(Some(label.to_owned()), format!("{script} ({label})")));
            }
        }
        items
    }

    /// The delimiters to choose from, starting with the detected one. Empty unless the file is
    /// delimited text.
    #[computed]
    fn delimiters(&self) -> Vec<Item<Option<u8>>> {
        let Some(detected) = self.detected.delimiter else { return Vec::new() };
        let detected_name = match detected {
            Some(delimiter) => delimiter_name(delimiter),
            None => "None: one column".to_owned(),
        };
        let mut items = vec![Item::new(None, detected_name)];
        for (delimiter, name) in DELIMITERS {
            if Some(delimiter) != detected {
                items.push(Item::new(Some(delimiter), name));
            }
        }
        items
    }

    pub(super) fn set_switch(&mut self, switch: Switch, is_on: bool) {
        self.switches.insert(switch, is_on);
        (self.on_change)();
    }

    /// Stores the first line and the delimiter that a scan of `sheet` has detected.
    pub(super) fn store_detected(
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
        if first_line.is_some() {
            self.detected_first_line = first_line;
        }
        // If the user has chosen a delimiter, the scan did not detect one.
        if self.delimiter.is_none() {
            self.detected.delimiter = detected.delimiter;
        }
    }

    /// Returns the settings of `sheet` as core's `ImportOptions`. The sheet need not be shown.
    pub(super) fn options_for(&self, sheet: &SheetName) -> ImportOptions {
        let settings = if *sheet == self.sheet {
            self.shown_sheet_settings()
        } else {
            self.stored_sheet_settings(sheet)
        };
        let switch = |switch| settings.switches.get(&switch).copied();
        let nulls = self.nulls.split(',').map(str::trim).filter(|null| !null.is_empty());
        ImportOptions {
            sheet: sheet.clone(),
            encoding: settings.encoding.clone(),
            delimiter: settings.delimiter,
            first_line: settings.first_line.trim().parse().ok(),
            no_header: !settings.has_header,
            nulls: nulls.map(str::to_owned).collect(),
            skips_units: switch(Switch::SkipsUnits).unwrap_or(false),
            skips_totals: switch(Switch::SkipsTotals).unwrap_or(false),
            has_row_names: switch(Switch::HasRowNames),
            has_backslash_escapes: switch(Switch::HasBackslashEscapes),
            is_by_columns: switch(Switch::IsByColumns),
            ..initial_options()
        }
    }

    fn shown_sheet_settings(&self) -> SheetSettings {
        SheetSettings {
            encoding: self.encoding.clone(),
            delimiter: self.delimiter,
            first_line: self.first_line.clone(),
            has_header: self.has_header,
            switches: self.switches.clone(),
            detected_first_line: self.detected_first_line,
        }
    }

    fn stored_sheet_settings(&self, sheet: &SheetName) -> SheetSettings {
        self.other_sheets.get(sheet).cloned().unwrap_or_default()
    }

    /// Stores the old sheet's settings, and loads the new sheet's.
    fn sheet_changed(&mut self, old: &SheetName, new: &SheetName, _: &Cx<Self>) {
        self.other_sheets.insert(old.clone(), self.shown_sheet_settings());
        let settings = self.stored_sheet_settings(new);
        self.encoding = settings.encoding;
        self.delimiter = settings.delimiter;
        self.first_line = settings.first_line;
        self.has_header = settings.has_header;
        self.switches = settings.switches;
        self.detected_first_line = settings.detected_first_line;

        // If the sheets come from several files, each has its own format. An error for an unknown
        // sheet is ignored here, because the scan reports it.
        let options = ImportOptions { sheet: new.clone(), ..initial_options() };
        if let Ok(import) = self.import.with_options(options) {
            self.detected = import.detected();
        }
        (self.on_change)();
    }

    fn setting_changed<V>(&mut self, _: &V, _: &V, _: &Cx<Self>) {
        (self.on_change)();
    }
}
