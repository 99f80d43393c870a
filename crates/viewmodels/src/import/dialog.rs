//! The import preview: scans the sheets, plans the import after each change, and returns the job to
//! run.

use std::sync::Arc;

use kartei_core::{
    ColumnOptions, ColumnPlan, Database, DateOrder, DecimalMark, FieldType, Import, ImportJob,
    ImportOptions, KeyColumn, Monitor, Notation, PreviewedTable,
};
use kartei_mvvm::{Closer, Cx, Dialog, Result, Validate, ViewModel, Vm, view_model};

use super::questions::{self, ImportQuestion, Switch};
use super::sample::{ImportColumn, Sample, key_position};
use super::settings::ImportSettings;
use super::sheets::{PlannedTables, Scan, ScannedSheet, SheetName, SheetTab, Sheets};
use super::target::ImportTarget;
use crate::controls::Item;
use crate::helpers::{Callback, monitor, quoted_list};

/// The result of the preview, if the user did not cancel it.
pub(crate) enum ImportChoice {
    Run(ImportJob),
    /// Show a separate preview for each file.
    OneAtATime,
}

/// Shows what an import would do, and lets the user change that.
#[derive(ViewModel)]
pub(crate) struct ImportDialog {
    /// The file's name. For several files, a count such as "3 files".
    #[observable]
    file: String,
    #[observable]
    has_several_files: bool,
    #[observable]
    settings: Vm<ImportSettings>,
    #[observable]
    target: Vm<ImportTarget>,
    /// The columns of the sheet that is shown.
    #[observable]
    columns: Vec<ImportColumn>,
    /// The ambiguities in the shown sheet, as questions for the user.
    #[observable]
    questions: Vec<ImportQuestion>,
    /// What else the user should know about the sheet that is shown.
    #[observable]
    remarks: Vec<String>,
    /// Why a sheet cannot be imported with these settings.
    #[observable]
    problem: Option<String>,
    /// Such as "4 tables, 3,153 records, 3 links". Null while anything is being read.
    #[observable]
    summary: Option<String>,
    notation: Notation,
    /// The open database, if there is one.
    database: Option<Database>,
    /// The database's key fields. None until they have been read.
    existing_keys: Option<Vec<KeyColumn>>,
    /// The key columns that can be link targets.
    keys: Vec<KeyColumn>,
    sheets: Sheets,
    sheets_with_questions: Vec<SheetName>,
    /// The imports that `accept` would run. Empty until every sheet to import has been scanned, and
    /// while one of them has all its columns left out.
    planned_imports: Vec<Import>,
    closer: Closer<ImportChoice>,
}

#[view_model]
impl ImportDialog {
    pub(crate) fn new(
        cx: &Cx<Self>,
        import: Import,
        has_several_files: bool,
        database: Option<Database>,
        notation: Notation,
        closer: Closer<ImportChoice>,
    ) -> Self {
        let dialog = cx.clone();
        let scan_again: Callback = Arc::new(move || {
            dialog.execute(Self::SCAN, ());
        });
        let catalogue = database.as_ref().map(Database::catalogue).unwrap_or_default();
        cx.execute(Self::SCAN, ());
        Self {
            file: import.file_name(),
            has_several_files,
            settings: cx.create(|_| ImportSettings::new(import.clone(), scan_again.clone())),
            target: cx.create(|_| ImportTarget::new(catalogue, &import, scan_again)),
            columns: Vec::new(),
            questions: Vec::new(),
            remarks: Vec::new(),
            problem: None,
            summary: None,
            notation,
            database,
            existing_keys: None,
            keys: Vec::new(),
            sheets: Sheets::new(import, notation),
            sheets_with_questions: Vec::new(),
            planned_imports: Vec::new(),
            closer,
        }
    }

    /// The number of records in the sheet that is shown. Null while that sheet is being read.
    #[computed]
    fn records(&self) -> Option<u32> {
        self.sheets.record_count(&self.shown_sheet())
    }

    /// A tab for each sheet. Empty unless all sheets are imported.
    #[computed]
    fn tabs(&self) -> Vec<SheetTab> {
        if self.imports_all_sheets() {
            self.sheets.tabs(&self.sheets_with_questions)
        } else {
            Vec::new()
        }
    }

    /// The possible link targets. Each item's value is an index into `keys`.
    #[computed]
    fn key_items(&self) -> Vec<Item<u32>> {
        let mut items = Vec::new();
        for (position, key) in self.keys.iter().enumerate() {
            items.push(Item::new(position as u32, format!("{}, by {}", key.table, key.name)));
        }
        items
    }

    /// Sets a column's type. If the column was left out, it is included again.
    #[command]
    fn set_kind(&mut self, column: String, kind: FieldType) -> Result<()> {
        self.change_column(column, |chosen| {
            chosen.kind = if kind.can_be_imported() { Some(kind) } else { None };
            chosen.is_left_out = false;
        })
    }

    #[command]
    fn set_left_out(&mut self, column: String, is_left_out: bool) -> Result<()> {
        self.change_column(column, |chosen| chosen.is_left_out = is_left_out)
    }

    /// Makes a column a link. `key` is the value of one of the key items.
    #[command]
    fn set_key(&mut self, column: String, key: u32) -> Result<()> {
        let target = self.keys.get(key as usize).map(|key| key.target);
        self.change_column(column, |chosen| {
            chosen.kind = Some(FieldType::Link);
            chosen.link = target;
        })
    }

    /// Sets the order of a column's dates, where null keeps them as text. The answer also applies
    /// to the other ambiguous date columns that allow it and have no answer yet.
    #[command]
    fn set_date_order(&mut self, column: String, order: Option<DateOrder>) -> Result<()> {
        let questions = self.questions.iter();
        let other_columns =
            questions.filter_map(|question| question.date_column_allowing(order)).collect();
        self.sheets.set_date_order(self.shown_sheet(), column, order, other_columns);
        self.plan()
    }

    #[command]
    fn set_decimal_mark(&mut self, column: String, mark: DecimalMark) -> Result<()> {
        self.change_column(column, |chosen| chosen.decimal_mark = Some(mark))
    }

    /// Sets whether null words, such as `NULL`, are stored as blanks in these columns.
    #[command]
    fn set_blanks(&mut self, columns: Vec<String>, are_blank: bool) -> Result<()> {
        for column in columns {
            let options = self.sheets.column_options_mut(self.shown_sheet(), column);
            options.blanks_null_words = Some(are_blank);
        }
        self.plan()
    }

    #[command]
    fn set_switch(&mut self, setting: Switch, is_on: bool) {
        self.settings.update(|settings| settings.set_switch(setting, is_on));
    }

    #[command]
    fn set_included(&mut self, cx: &Cx<Self>, sheet: String, is_included: bool) {
        self.sheets.set_included(&sheet, is_included);
        cx.execute(Self::SCAN, ());
    }

    #[command(can_execute = can_accept)]
    fn accept(&mut self) {
        let mut imports = self.planned_imports.iter().cloned();
        let Some(first) = imports.next() else { return };
        let job = if self.imports_all_sheets() {
            first.together_with(imports)
        } else {
            first.to(self.target.read(ImportTarget::destination))
        };
        self.closer.close(ImportChoice::Run(job));
    }

    #[command]
    fn take_one_at_a_time(&mut self) {
        self.closer.close(ImportChoice::OneAtATime);
    }

    #[command]
    fn cancel(&mut self) {
        self.closer.cancel();
    }

    /// Scans each needed sheet that has not been scanned with its current settings.
    #[command(internal, latest)]
    async fn scan(cx: Cx<Self>) -> Result<()> {
        cx.update(Self::drop_outdated_scans)??;
        Self::read_existing_keys(&cx).await?;

        while let Some(sheet) = cx.read(Self::next_to_scan)? {
            let import = cx.read(|dialog| dialog.sheets.import.clone())?;
            let options = cx.read(|dialog| dialog.options_for(&sheet))?;
            let outcome = scan_sheet(&import, options.clone(), monitor(&cx)).await;
            let scan = Scan { options, outcome: outcome.map_err(|error| error.to_string()) };
            cx.update(|dialog| dialog.add_scan(sheet, scan))??;
        }
        Ok(())
    }

    fn drop_outdated_scans(&mut self) -> Result<()> {
        let settings = &self.settings;
        self.sheets
            .drop_outdated_scans(|sheet| settings.read(|settings| settings.options_for(sheet)));
        self.plan()
    }

    /// Reads the open database's key columns, unless they have been read already.
    async fn read_existing_keys(cx: &Cx<Self>) -> Result<()> {
        if cx.read(|dialog| dialog.existing_keys.is_some())? {
            return Ok(());
        }
        let Some(database) = cx.read(|dialog| dialog.database.clone())? else { return Ok(()) };
        let keys = KeyColumn::in_database(&database, monitor(cx)).await?;
        cx.update(|dialog| dialog.existing_keys = Some(keys))?;
        Ok(())
    }

    fn next_to_scan(&self) -> Option<SheetName> {
        self.needed_sheets().into_iter().find(|sheet| !self.sheets.is_scanned(sheet))
    }

    fn add_scan(&mut self, sheet: SheetName, scan: Scan) -> Result<()> {
        if let Ok(ScannedSheet { import, preview }) = &scan.outcome {
            self.settings.update(|settings| {
                settings.store_detected(&sheet, import.detected(), preview.first_line());
            });
        }
        self.sheets.add_scan(sheet, scan);
        self.plan()
    }

    /// Changes the options of a column in the sheet that is shown.
    fn change_column(
        &mut self,
        column: String,
        change: impl FnOnce(&mut ColumnOptions),
    ) -> Result<()> {
        change(self.sheets.column_options_mut(self.shown_sheet(), column));
        self.plan()
    }

    /// Plans the import from the scans and the user's choices, and shows the result.
    fn plan(&mut self) -> Result<()> {
        let to_import = self.sheets_to_import();
        let into = self.target.read(|target| target.existing_table().cloned());
        let existing_keys = self.existing_keys.as_deref().unwrap_or_default();
        let planned = self.sheets.plan(&to_import, into.as_deref(), existing_keys)?;
        let plans_by_table: Vec<_> = planned.tables.iter().map(PreviewedTable::plans).collect();
        let sample = self.sample_of_shown_sheet(&planned)?;

        self.problem = self.first_problem();
        self.sheets_with_questions = sheets_with_questions(&planned.tables, &plans_by_table);
        self.summary = None;
        self.planned_imports.clear();
        let are_all_scanned = planned.tables.len() == to_import.len();
        if are_all_scanned {
            self.summary = Some(self.summarise(&planned, &plans_by_table));
            if plans_by_table.iter().all(|plans| has_included_column(plans)) {
                self.planned_imports.extend(planned.tables.into_iter().map(|table| table.import));
            }
        }
        self.keys = planned.keys;

        let cannot_be_read = self.sheets.problem(&self.shown_sheet()).is_some();
        match sample {
            Some(sample) => self.show(sample),
            None if cannot_be_read => self.show(Sample::default()),
            // The sheet is being scanned again, so the previous sample stays on screen.
            None => {}
        }
        Ok(())
    }

    /// Returns `None` until the shown sheet has been scanned successfully.
    fn sample_of_shown_sheet(&self, planned: &PlannedTables) -> Result<Option<Sample>> {
        let shown = self.shown_sheet();
        let sample_of = |table: &PreviewedTable| Sample::new(table, &planned.keys, self.notation);
        let is_shown = |table: &&PreviewedTable| table.import.options().sheet == shown;
        if let Some(table) = planned.tables.iter().find(is_shown) {
            return Ok(Some(sample_of(table)));
        }
        // The user can view a sheet that is excluded from the import. It is planned on its own.
        let planned_alone = self.sheets.plan(&[shown], None, &planned.keys)?;
        Ok(planned_alone.tables.first().map(sample_of))
    }

    fn show(&mut self, sample: Sample) {
        self.target.update(|target| target.set_matched_fields(sample.matched_fields));
        self.columns = sample.columns;
        self.questions = sample.questions;
        self.remarks = sample.remarks;
        if let Some(remark) = self.remark_on_other_sheets() {
            self.remarks.insert(0, remark);
        }
    }

    /// Returns a remark that names the file's other sheets, if only one sheet is being imported.
    fn remark_on_other_sheets(&self) -> Option<String> {
        let shown = self.shown_sheet();
        let other_sheets = self.sheets.included().iter().filter(|sheet| **sheet != shown);
        let other_names: Vec<_> = other_sheets.flatten().collect();
        if self.imports_all_sheets() || other_names.is_empty() {
            return None;
        }
        let label = self.settings.read(ImportSettings::all_sheets_label);
        Some(format!(
            "The file also has {}. Tick “{label}” to import and link them all.",
            quoted_list(&other_names)
        ))
    }

    /// Returns the first scan error among the needed sheets. The error starts with the sheet's
    /// name, unless that sheet is the one shown.
    fn first_problem(&self) -> Option<String> {
        for sheet in self.needed_sheets() {
            let Some(problem) = self.sheets.problem(&sheet) else { continue };
            return Some(match &sheet {
                Some(name) if sheet != self.shown_sheet() => format!("“{name}”: {problem}"),
                _ => problem.clone(),
            });
        }
        None
    }

    fn summarise(&self, planned: &PlannedTables, plans_by_table: &[Vec<ColumnPlan>]) -> String {
        let record_count: u64 = planned.tables.iter().map(|table| table.preview.records()).sum();
        let becomes_link =
            |plan: &&ColumnPlan| !plan.is_left_out && key_position(plan, &planned.keys).is_some();
        let link_count = plans_by_table.iter().flatten().filter(becomes_link).count();

        let mut parts = Vec::new();
        if self.imports_all_sheets() {
            parts.push(self.notation.counted(planned.tables.len(), "table"));
        } else {
            parts.push(self.settings.read(|settings| settings.format().to_owned()));
        }
        parts.push(self.notation.counted(record_count as usize, "record"));
        if link_count > 0 {
            parts.push(self.notation.counted(link_count, "link"));
        }
        parts.join(", ")
    }

    fn options_for(&self, sheet: &SheetName) -> ImportOptions {
        self.settings.read(|settings| settings.options_for(sheet))
    }

    /// The sheet that is shown, and then the sheets to import.
    fn needed_sheets(&self) -> Vec<SheetName> {
        let mut sheets = vec![self.shown_sheet()];
        sheets.extend(self.sheets_to_import());
        sheets
    }

    fn shown_sheet(&self) -> SheetName {
        self.settings.read(|settings| settings.sheet.clone())
    }

    fn imports_all_sheets(&self) -> bool {
        self.target.read(|target| target.all_sheets)
    }

    fn sheets_to_import(&self) -> Vec<SheetName> {
        if self.imports_all_sheets() {
            self.sheets.included().to_vec()
        } else {
            vec![self.shown_sheet()]
        }
    }

    fn can_accept(&self) -> bool {
        !self.planned_imports.is_empty()
            && self.settings.read(ImportSettings::is_valid)
            && self.target.read(ImportTarget::is_valid)
    }
}

impl Dialog for ImportDialog {
    type Result = ImportChoice;
}

async fn scan_sheet(
    import: &Import,
    options: ImportOptions,
    monitor: Monitor,
) -> kartei_core::Result<ScannedSheet> {
    let import = import.reread(options, monitor.clone()).await?;
    let preview = import.preview(monitor).await?;
    Ok(ScannedSheet { import, preview })
}

fn sheets_with_questions(
    tables: &[PreviewedTable],
    plans_by_table: &[Vec<ColumnPlan>],
) -> Vec<SheetName> {
    let mut sheets = Vec::new();
    for (table, plans) in tables.iter().zip(plans_by_table) {
        if !questions::for_table(table, plans).is_empty() {
            sheets.push(table.import.options().sheet.clone());
        }
    }
    sheets
}

fn has_included_column(plans: &[ColumnPlan]) -> bool {
    plans.iter().any(|plan| !plan.is_left_out)
}
