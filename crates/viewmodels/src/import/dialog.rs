use std::sync::Arc;

use kartei_core::{
    ColumnOptions, ColumnPlan, Database, DateOrder, DecimalMark, FieldType, Import, ImportJob,
    KeyColumn, Notation, PreviewedTable,
};
use kartei_mvvm::{Closer, Cx, Dialog, Result, Validate, ViewModel, Vm, view_model};

use super::columns::{ImportColumn, Sample, key_position};
use super::doubts::{self, Doubt, Switch};
use super::settings::ImportSettings;
use super::sheets::{Scan, SheetName, SheetTab, Sheets};
use super::target::ImportTarget;
use crate::controls::Item;
use crate::helpers::{Callback, monitor, quoted_list};

pub(crate) enum ImportChoice {
    Run(ImportJob),
    /// Each of several files is to have a preview of its own.
    OneAtATime,
}

/// Shows what an import would do, and lets the user change that.
#[derive(ViewModel)]
pub(crate) struct ImportDialog {
    #[observable]
    file: String,
    #[observable]
    has_several_files: bool,
    #[observable]
    settings: Vm<ImportSettings>,
    #[observable]
    target: Vm<ImportTarget>,
    /// Those of the sheet that is shown, as the doubts and remarks are.
    #[observable]
    columns: Vec<ImportColumn>,
    #[observable]
    doubts: Vec<Doubt>,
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
    /// The key columns that links could lead to.
    keys: Vec<KeyColumn>,
    sheets: Sheets,
    sheets_with_questions: Vec<SheetName>,
    /// What accepting would import. Empty while it cannot be accepted.
    planned: Vec<Import>,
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
        let changed: Callback = Arc::new(move || drop(dialog.execute(Self::SCAN, ())));
        let catalogue = database.as_ref().map(Database::catalogue).unwrap_or_default();
        cx.execute(Self::SCAN, ());
        Self {
            file: import.file_name(),
            has_several_files,
            settings: cx.create(|_| ImportSettings::new(import.clone(), changed.clone())),
            target: cx.create(|_| ImportTarget::new(catalogue, &import, changed)),
            columns: Vec::new(),
            doubts: Vec::new(),
            remarks: Vec::new(),
            problem: None,
            summary: None,
            notation,
            database,
            existing_keys: None,
            keys: Vec::new(),
            sheets: Sheets::new(import, notation),
            sheets_with_questions: Vec::new(),
            planned: Vec::new(),
            closer,
        }
    }

    /// In the sheet that is shown. Null while that is being read.
    #[computed]
    fn records(&self) -> Option<u32> {
        self.sheets.preview(&self.shown_sheet()).map(|preview| preview.records() as u32)
    }

    /// Empty unless all sheets are imported.
    #[computed]
    fn tabs(&self) -> Vec<SheetTab> {
        if self.takes_all_sheets() {
            self.sheets.tabs(&self.sheets_with_questions)
        } else {
            Vec::new()
        }
    }

    #[computed]
    fn key_items(&self) -> Vec<Item<u32>> {
        let items = (0..).zip(&self.keys);
        items
            .map(|(position, key)| Item::new(position, format!("{}, by {}", key.table, key.name)))
            .collect()
    }

    /// Also takes back a column that was left out.
    #[command]
    fn set_kind(&mut self, column: String, kind: FieldType) -> Result<()> {
        self.choose(column, |chosen| {
            chosen.kind = Some(kind).filter(|&kind| kind != FieldType::Image);
            chosen.is_left_out = false;
        })
    }

    #[command]
    fn set_left_out(&mut self, column: String, is_left_out: bool) -> Result<()> {
        self.choose(column, |chosen| chosen.is_left_out = is_left_out)
    }

    #[command]
    fn set_key(&mut self, column: String, key: u32) -> Result<()> {
        let target = self.keys.get(key as usize).map(|key| key.target);
        self.choose(column, |chosen| {
            chosen.kind = Some(FieldType::Link);
            chosen.link = target;
        })
    }

    #[command]
    fn set_date_order(&mut self, column: String, order: Option<DateOrder>) -> Result<()> {
        let others =
            self.doubts.iter().filter_map(|doubt| doubt.column_that_can_have(order)).collect();
        self.sheets.set_date_order(self.shown_sheet(), column, order, others);
        self.plan()
    }

    #[command]
    fn set_decimal_mark(&mut self, column: String, mark: DecimalMark) -> Result<()> {
        self.choose(column, |chosen| chosen.decimal_mark = Some(mark))
    }

    #[command]
    fn set_blanks(&mut self, columns: Vec<String>, are_blank: bool) -> Result<()> {
        for column in columns {
            self.sheets.choices_mut(self.shown_sheet(), column).blanks_null_words = Some(are_blank);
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
        let mut imports = self.planned.iter().cloned();
        let Some(first) = imports.next() else { return };
        let job = if self.takes_all_sheets() {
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

    /// Reads whatever is needed and has not been read with the present settings.
    #[command(internal, latest)]
    async fn scan(cx: Cx<Self>) -> Result<()> {
        cx.update(|dialog| {
            let settings = &dialog.settings;
            dialog
                .sheets
                .forget_outdated(|sheet| settings.read(|settings| settings.options_for(sheet)));
            dialog.plan()
        })??;
        Self::read_existing_keys(&cx).await?;
        while let Some(sheet) = cx.read(Self::next_to_scan)? {
            let (import, options) = cx.read(|dialog| {
                (
                    dialog.sheets.import.clone(),
                    dialog.settings.read(|settings| settings.options_for(&sheet)),
                )
            })?;
            let outcome = async {
                let import = import.reread(options.clone(), monitor(&cx)).await?;
                let preview = import.preview(monitor(&cx)).await?;
                Ok::<_, kartei_core::Error>((import, preview))
            };
            let outcome = outcome.await.map_err(|error| error.to_string());
            cx.update(|dialog| dialog.take_scan(sheet, Scan { options, outcome }))??;
        }
        Ok(())
    }

    async fn read_existing_keys(cx: &Cx<Self>) -> Result<()> {
        let (database, are_known) =
            cx.read(|dialog| (dialog.database.clone(), dialog.existing_keys.is_some()))?;
        if let Some(database) = database.filter(|_| !are_known) {
            let keys = KeyColumn::in_database(&database, monitor(cx)).await?;
            cx.update(|dialog| dialog.existing_keys = Some(keys))?;
        }
        Ok(())
    }

    /// The sheet that is shown comes first.
    fn next_to_scan(&self) -> Option<SheetName> {
        [self.shown_sheet()]
            .into_iter()
            .chain(self.sheets_to_import())
            .find(|sheet| !self.sheets.is_scanned(sheet))
    }

    fn take_scan(&mut self, sheet: SheetName, scan: Scan) -> Result<()> {
        if let Ok((import, preview)) = &scan.outcome {
            self.settings.update(|settings| {
                settings.note_detected(&sheet, import.detected(), preview.first_line())
            });
        }
        self.sheets.add_scan(sheet, scan);
        self.plan()
    }

    fn choose(&mut self, column: String, choose: impl FnOnce(&mut ColumnOptions)) -> Result<()> {
        choose(self.sheets.choices_mut(self.shown_sheet(), column));
        self.plan()
    }

    /// Works out the import from all that has been read and chosen, and shows it.
    fn plan(&mut self) -> Result<()> {
        let shown = self.shown_sheet();
        let wanted = self.sheets_to_import();
        let into = self.target.read(|target| target.existing().cloned());
        let existing = self.existing_keys.as_deref().unwrap_or_default();
        let (tables, keys) = self.sheets.complete(&wanted, into.as_deref(), existing)?;

        let sample = match tables.iter().find(|table| table.import.options().sheet == shown) {
            Some(table) => Some(Sample::new(table, &keys, self.notation)),
            None => self.sample_of_excluded(&shown, &keys)?,
        };
        let plans: Vec<_> = tables.iter().map(PreviewedTable::plans).collect();
        let is_complete = tables.len() == wanted.len();
        self.summary = is_complete.then(|| self.summarise(&tables, &plans, &keys));
        self.problem = [&shown].into_iter().chain(&wanted).find_map(|sheet| self.problem_in(sheet));

        self.sheets_with_questions.clear();
        for (table, plans) in tables.iter().zip(&plans) {
            let options = table.import.options();
            if !doubts::all(table.preview.warnings(), plans, options).is_empty() {
                self.sheets_with_questions.push(options.sheet.clone());
            }
        }

        self.planned.clear();
        if is_complete && plans.iter().all(|plans| keeps_a_column(plans)) {
            self.planned.extend(tables.into_iter().map(|table| table.import));
        }
        self.keys = keys;

        // While a sheet is being read again, what was shown of it stays.
        if sample.is_some() || self.sheets.problem(&shown).is_some() {
            self.show(sample.unwrap_or_default());
        }
        Ok(())
    }

    /// A sheet that is not to be imported can still be looked at. None until it has been read.
    fn sample_of_excluded(&self, sheet: &SheetName, keys: &[KeyColumn]) -> Result<Option<Sample>> {
        let (tables, _) = self.sheets.complete(std::slice::from_ref(sheet), None, keys)?;
        Ok(tables.first().map(|table| Sample::new(table, keys, self.notation)))
    }

    fn show(&mut self, sample: Sample) {
        self.target.update(|target| target.set_matched(sample.matched_fields));
        self.columns = sample.columns;
        self.doubts = sample.doubts;
        self.remarks = Vec::from_iter(self.remark_on_other_sheets());
        self.remarks.extend(sample.remarks);
    }

    fn remark_on_other_sheets(&self) -> Option<String> {
        let shown = self.shown_sheet();
        let others: Vec<_> =
            self.sheets.included().iter().filter(|sheet| **sheet != shown).flatten().collect();
        if self.takes_all_sheets() || others.is_empty() {
            return None;
        }
        let label = self.settings.read(ImportSettings::all_sheets_label);
        Some(format!(
            "The file also has {}. Tick “{label}” to import and link them all.",
            quoted_list(&others)
        ))
    }

    fn problem_in(&self, sheet: &SheetName) -> Option<String> {
        let problem = self.sheets.problem(sheet)?;
        Some(match sheet {
            Some(name) if *sheet != self.shown_sheet() => format!("“{name}”: {problem}"),
            _ => problem.clone(),
        })
    }

    /// `plans` has those of each table's columns.
    fn summarise(
        &self,
        tables: &[PreviewedTable],
        plans: &[Vec<ColumnPlan>],
        keys: &[KeyColumn],
    ) -> String {
        let records = tables.iter().map(|table| table.preview.records() as usize).sum();
        let plans = plans.iter().flatten();
        let links =
            plans.filter(|plan| !plan.is_left_out && key_position(plan, keys).is_some()).count();
        let start = if self.takes_all_sheets() {
            self.notation.counted(tables.len(), "table")
        } else {
            self.settings.read(|settings| settings.format().to_owned())
        };
        let mut parts = vec![start, self.notation.counted(records, "record")];
        if links > 0 {
            parts.push(self.notation.counted(links, "link"));
        }
        parts.join(", ")
    }

    fn shown_sheet(&self) -> SheetName {
        self.settings.read(|settings| settings.sheet.clone())
    }

    fn takes_all_sheets(&self) -> bool {
        self.target.read(|target| target.all_sheets)
    }

    fn sheets_to_import(&self) -> Vec<SheetName> {
        if self.takes_all_sheets() {
            self.sheets.included().to_vec()
        } else {
            vec![self.shown_sheet()]
        }
    }

    fn can_accept(&self) -> bool {
        !self.planned.is_empty()
            && self.settings.read(ImportSettings::is_valid)
            && self.target.read(ImportTarget::is_valid)
    }
}

fn keeps_a_column(plans: &[ColumnPlan]) -> bool {
    plans.iter().any(|plan| !plan.is_left_out)
}

impl Dialog for ImportDialog {
    type Result = ImportChoice;
}
