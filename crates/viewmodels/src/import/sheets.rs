//! What has been read of each sheet of an import, and chosen for it.

use std::collections::{BTreeMap, HashMap, HashSet};

use kartei_core::{
    ColumnOptions, DateOrder, DateStyle, Import, ImportOptions, ImportPreview, KeyColumn, Notation,
    PreviewedTable, Result, Table, suggest_options,
};
use serde::Serialize;
use specta::Type;

/// None for the only table of a file.
pub(super) type SheetName = Option<String>;

pub(super) struct Sheets {
    /// As it was recognised, before any setting was changed.
    pub(super) import: Import,
    scans: HashMap<SheetName, Scan>,
    /// The user's own choices, by sheet and then by column.
    chosen: HashMap<SheetName, BTreeMap<String, ColumnOptions>>,
    /// The columns for which the user has said what their dates mean, if only to keep them as written.
    answered_dates: HashSet<(SheetName, String)>,
    /// Whether the user writes dates as in `31.12.2024`.
    has_dotted_dates: bool,
    /// The sheets that make tables when all sheets are imported, in the file's order.
    included: Vec<SheetName>,
}

/// One reading of a whole sheet.
pub(super) struct Scan {
    pub(super) options: ImportOptions,
    /// Or else why the sheet cannot be read with these options.
    pub(super) outcome: Result<(Import, ImportPreview), String>,
}

/// An entry of the list of tables that are imported together.
#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct SheetTab {
    name: String,
    is_included: bool,
    /// Null until it has been read.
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
            chosen: HashMap::new(),
            answered_dates: HashSet::new(),
            has_dotted_dates: notation.dates == DateStyle::Dotted,
            included,
        }
    }

    pub(super) fn included(&self) -> &[SheetName] {
        &self.included
    }

    pub(super) fn set_included(&mut self, sheet: &str, is_included: bool) {
        let all = self.import.detected().sheets.into_iter();
        let stays = |name: &String| {
            if name == sheet { is_included } else { self.included.contains(&Some(name.clone())) }
        };
        self.included = all.filter(stays).map(Some).collect();
    }

    pub(super) fn preview(&self, sheet: &SheetName) -> Option<&ImportPreview> {
        let (_, preview) = self.scans.get(sheet)?.outcome.as_ref().ok()?;
        Some(preview)
    }

    pub(super) fn problem(&self, sheet: &SheetName) -> Option<&String> {
        self.scans.get(sheet)?.outcome.as_ref().err()
    }

    pub(super) fn is_scanned(&self, sheet: &SheetName) -> bool {
        self.scans.contains_key(sheet)
    }

    /// Drops the scans that were made with other options than `wanted` gives.
    pub(super) fn forget_outdated(&mut self, wanted: impl Fn(&SheetName) -> ImportOptions) {
        self.scans.retain(|sheet, scan| scan.options == wanted(sheet));
    }

    pub(super) fn add_scan(&mut self, sheet: SheetName, scan: Scan) {
        self.scans.insert(sheet, scan);
    }

    pub(super) fn choices_mut(&mut self, sheet: SheetName, column: String) -> &mut ColumnOptions {
        self.chosen.entry(sheet).or_default().entry(column).or_default()
    }

    /// A file seldom has two orders, so the answer also goes for those of `others` that have none yet.
    pub(super) fn set_date_order(
        &mut self,
        sheet: SheetName,
        column: String,
        order: Option<DateOrder>,
        others: Vec<String>,
    ) {
        self.answered_dates.insert((sheet.clone(), column.clone()));
        self.choices_mut(sheet.clone(), column).date_order = order;
        for other in others {
            if !self.answered_dates.contains(&(sheet.clone(), other.clone())) {
                self.choices_mut(sheet.clone(), other).date_order = order;
            }
        }
    }

    /// Dates that are written like the user's own, with dots, have the day first like those.
    fn propose_date_orders(&self, sheet: &SheetName, table: &mut PreviewedTable) -> Result<()> {
        if !self.has_dotted_dates {
            return Ok(());
        }
        let mut options = table.import.options().clone();
        for plan in table.plans() {
            let has_dots =
                plan.doubtful_date.is_some_and(|example| example.matches('.').count() >= 2);
            let is_answered = self.answered_dates.contains(&(sheet.clone(), plan.name.clone()));
            if has_dots && !is_answered && plan.format.date_order.is_none() {
                options.columns.entry(plan.name).or_default().date_order =
                    Some(DateOrder::DayFirst);
            }
        }
        table.import = table.import.with_options(options)?;
        Ok(())
    }

    /// Those of `sheets` that have been read, with the user's choices and what is proposed beyond
    /// them; and the keys that their links could lead to.
    pub(super) fn complete<'a>(
        &'a self,
        sheets: &[SheetName],
        into: Option<&'a Table>,
        existing: &[KeyColumn],
    ) -> Result<(Vec<PreviewedTable<'a>>, Vec<KeyColumn>)> {
        let mut tables = Vec::new();
        for sheet in sheets {
            if let Some(Scan { options, outcome: Ok((import, preview)) }) = self.scans.get(sheet) {
                let columns = self.chosen.get(sheet).cloned().unwrap_or_default();
                let import = import.with_options(ImportOptions { columns, ..options.clone() })?;
                let mut table = PreviewedTable { import, preview, into };
                self.propose_date_orders(sheet, &mut table)?;
                tables.push(table);
            }
        }
        let keys = suggest_options(&mut tables, existing);
        Ok((tables, keys))
    }

    /// `with_questions` are the sheets that have any.
    pub(super) fn tabs(&self, with_questions: &[SheetName]) -> Vec<SheetTab> {
        let tab = |name: String| {
            let sheet = Some(name.clone());
            SheetTab {
                name,
                is_included: self.included.contains(&sheet),
                records: self.preview(&sheet).map(|preview| preview.records() as u32),
                has_questions: with_questions.contains(&sheet),
                has_problem: self.problem(&sheet).is_some(),
            }
        };
        self.import.detected().sheets.into_iter().map(tab).collect()
    }
}
