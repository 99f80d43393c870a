//! The scan of each sheet of an import, and what the user has chosen for the sheet's columns.

use std::collections::{BTreeMap, HashMap, HashSet};

use kartei_core::{
    ColumnOptions, DateOrder, DateStyle, Import, ImportOptions, ImportPreview, KeyColumn, Notation,
    PreviewedTable, Result, Table, suggest_options,
};
use serde::Serialize;
use specta::Type;

/// A sheet's name, or `None` if the file has just one unnamed table.
pub(super) type SheetName = Option<String>;

/// The state of all sheets in the preview.
pub(super) struct Sheets {
    /// The import as first detected, before the user changed any setting.
    pub(super) import: Import,
    scans: HashMap<SheetName, Scan>,
    choices: HashMap<SheetName, ColumnChoices>,
    /// Whether the user writes dates as in `31.12.2024`.
    user_writes_dotted_dates: bool,
    /// The sheets that become tables when all sheets are imported, in the file's order.
    included: Vec<SheetName>,
}

/// The user's choices for the columns of one sheet, by column name. Suggestions are not included.
#[derive(Default)]
struct ColumnChoices {
    options: BTreeMap<String, ColumnOptions>,
    /// The columns whose date question the user has answered, even if with "Keep as written".
    answered_date_columns: HashSet<String>,
}

/// The result of reading a whole sheet once.
pub(super) struct Scan {
    /// The options that the sheet was read with.
    pub(super) options: ImportOptions,
    /// The error says why the sheet cannot be read with these options.
    pub(super) outcome: Result<ScannedSheet, String>,
}

pub(super) struct ScannedSheet {
    pub(super) import: Import,
    pub(super) preview: ImportPreview,
}

/// Tables that are imported together, with the user's choices and the suggestions in their options.
pub(super) struct PlannedTables<'a> {
    pub(super) tables: Vec<PreviewedTable<'a>>,
    /// The key columns that can be targets of the tables' links.
    pub(super) keys: Vec<KeyColumn>,
}

/// An entry of the list of tables that are imported together.
#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct SheetTab {
    name: String,
    is_included: bool,
    /// The number of records. Null until the sheet has been read.
    records: Option<u32>,
    has_problem: bool,
    has_questions: bool,
}

impl Sheets {
    pub(super) fn new(import: Import, notation: Notation) -> Self {
        let included = import.detected().likely_sheets.into_iter().map(Some).collect();
        Self {
            import,
            scans: HashMap::new(),
            choices: HashMap::new(),
            user_writes_dotted_dates: notation.dates == DateStyle::Dotted,
            included,
        }
    }

    pub(super) fn included(&self) -> &[SheetName] {
        &self.included
    }

    pub(super) fn set_included(&mut self, name: &str, is_included: bool) {
        // The list is rebuilt, so that it stays in the file's order.
        let mut included = Vec::new();
        for sheet in self.import.detected().sheets.into_iter().map(Some) {
            let is_changed = sheet.as_deref() == Some(name);
            let is_wanted = if is_changed { is_included } else { self.included.contains(&sheet) };
            if is_wanted {
                included.push(sheet);
            }
        }
        self.included = included;
    }

    /// Returns `None` if the sheet has not been scanned yet, or if the scan failed.
    pub(super) fn record_count(&self, sheet: &SheetName) -> Option<u32> {
        let scanned = self.scans.get(sheet)?.outcome.as_ref().ok()?;
        Some(scanned.preview.records() as u32)
    }

    /// Why the sheet cannot be read with its current settings.
    pub(super) fn problem(&self, sheet: &SheetName) -> Option<&String> {
        self.scans.get(sheet)?.outcome.as_ref().err()
    }

    pub(super) fn is_scanned(&self, sheet: &SheetName) -> bool {
        self.scans.contains_key(sheet)
    }

    /// Drops each scan whose options differ from what `options_for` returns for its sheet.
    pub(super) fn drop_outdated_scans(
        &mut self,
        options_for: impl Fn(&SheetName) -> ImportOptions,
    ) {
        self.scans.retain(|sheet, scan| scan.options == options_for(sheet));
    }

    pub(super) fn add_scan(&mut self, sheet: SheetName, scan: Scan) {
        self.scans.insert(sheet, scan);
    }

    pub(super) fn column_options_mut(
        &mut self,
        sheet: SheetName,
        column: String,
    ) -> &mut ColumnOptions {
        let choices = self.choices.entry(sheet).or_default();
        choices.options.entry(column).or_default()
    }

    /// Stores the user's answer for a column's date order. A file seldom mixes two orders, so the
    /// answer also applies to each of `other_columns` that has no answer of its own.
    pub(super) fn set_date_order(
        &mut self,
        sheet: SheetName,
        column: String,
        order: Option<DateOrder>,
        other_columns: Vec<String>,
    ) {
        let choices = self.choices.entry(sheet).or_default();
        choices.answered_date_columns.insert(column.clone());
        choices.options.entry(column).or_default().date_order = order;

        for other in other_columns {
            if !choices.answered_date_columns.contains(&other) {
                choices.options.entry(other).or_default().date_order = order;
            }
        }
    }

    /// Plans the import of `sheets`, skipping any without a successful scan. `into` is the existing
    /// table that receives the records, if any. `existing_keys` are the database's key columns.
    pub(super) fn plan<'a>(
        &'a self,
        sheets: &[SheetName],
        into: Option<&'a Table>,
        existing_keys: &[KeyColumn],
    ) -> Result<PlannedTables<'a>> {
        let no_choices = ColumnChoices::default();
        let mut tables = Vec::new();
        for sheet in sheets {
            let Some(Scan { options, outcome: Ok(scanned) }) = self.scans.get(sheet) else {
                continue;
            };
            let choices = self.choices.get(sheet).unwrap_or(&no_choices);
            let options = ImportOptions { columns: choices.options.clone(), ..options.clone() };
            let import = scanned.import.with_options(options)?;

            let mut table = PreviewedTable { import, preview: &scanned.preview, into };
            if self.user_writes_dotted_dates {
                suggest_day_first_for_dotted_dates(&mut table, choices)?;
            }
            tables.push(table);
        }
        let keys = suggest_options(&mut tables, existing_keys);
        Ok(PlannedTables { tables, keys })
    }

    /// A tab for each sheet in the file.
    pub(super) fn tabs(&self, sheets_with_questions: &[SheetName]) -> Vec<SheetTab> {
        let mut tabs = Vec::new();
        for name in self.import.detected().sheets {
            let sheet = Some(name.clone());
            tabs.push(SheetTab {
                name,
                is_included: self.included.contains(&sheet),
                records: self.record_count(&sheet),
                has_questions: sheets_with_questions.contains(&sheet),
                has_problem: self.problem(&sheet).is_some(),
            });
        }
        tabs
    }
}

/// Suggests day-first order for ambiguous dates such as `03.04.2024`. Called for users who write
/// dates as `31.12.2024` themselves.
fn suggest_day_first_for_dotted_dates(
    table: &mut PreviewedTable,
    choices: &ColumnChoices,
) -> Result<()> {
    let mut options = table.import.options().clone();
    for plan in table.plans() {
        let has_dots = plan.doubtful_date.is_some_and(|example| example.matches('.').count() >= 2);
        let is_answered = choices.answered_date_columns.contains(&plan.name);
        if has_dots && !is_answered && plan.format.date_order.is_none() {
            options.columns.entry(plan.name).or_default().date_order = Some(DateOrder::DayFirst);
        }
    }
    table.import = table.import.with_options(options)?;
    Ok(())
}
