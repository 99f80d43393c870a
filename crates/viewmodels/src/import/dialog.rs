use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use kartei_core::{
    Catalogue, ColumnOptions, DateOrder, DecimalMark, FieldType, Import, ImportJob, ImportOptions,
    ImportPreview, Notation, Warning,
};
use kartei_mvvm::{Closer, Cx, Dialog, Result, Validate, ViewModel, Vm, view_model};

use super::columns::{Doubt, ImportColumn};
use super::settings::ImportSettings;
use super::target::ImportTarget;
use crate::scope::{Notify, monitor};

/// Shows what an import would do, and lets the user change that. It gives the import to run.
#[derive(ViewModel)]
pub(crate) struct ImportDialog {
    #[observable]
    file: String,
    #[observable]
    settings: Vm<ImportSettings>,
    #[observable]
    target: Vm<ImportTarget>,
    #[observable]
    columns: Vec<ImportColumn>,
    #[observable]
    doubts: Vec<Doubt>,
    #[observable]
    remarks: Vec<String>,
    /// Why the file cannot be read with these settings.
    #[observable]
    problem: Option<String>,
    notation: Notation,
    import: Import,
    /// None until the file has been read with the present settings.
    preview: Option<ImportPreview>,
    /// By sheet, and then by column.
    chosen: HashMap<Option<String>, BTreeMap<String, ColumnOptions>>,
    closer: Closer<ImportJob>,
}

#[view_model]
impl ImportDialog {
    pub(crate) fn new(
        cx: &Cx<Self>,
        import: Import,
        catalogue: Arc<Catalogue>,
        notation: Notation,
        closer: Closer<ImportJob>,
    ) -> Self {
        let notify = |command| -> Notify {
            let dialog = cx.clone();
            Arc::new(move || drop(dialog.execute(command, ())))
        };
        cx.execute(Self::SCAN, ());
        Self {
            file: import.file_name(),
            settings: cx.create(|_| ImportSettings::new(import.detected(), notify(Self::SCAN))),
            target: cx.create(|_| ImportTarget::new(catalogue, import.name(), notify(Self::PLAN))),
            columns: Vec::new(),
            doubts: Vec::new(),
            remarks: Vec::new(),
            problem: None,
            notation,
            import,
            preview: None,
            chosen: HashMap::new(),
            closer,
        }
    }

    /// Null while the file is being read.
    #[computed]
    fn records(&self) -> Option<u32> {
        self.preview.as_ref().map(|preview| preview.records() as u32)
    }

    #[command]
    fn set_kind(&mut self, column: String, kind: FieldType) -> Result<()> {
        self.choose(column, |chosen| {
            chosen.kind = Some(kind).filter(|kind| !kind.is_reference() && !kind.has_choices())
        })
    }

    #[command]
    fn set_date_order(&mut self, column: String, order: Option<DateOrder>) -> Result<()> {
        self.choose(column, |chosen| chosen.date_order = order)
    }

    #[command]
    fn set_decimal_mark(&mut self, column: String, mark: DecimalMark) -> Result<()> {
        self.choose(column, |chosen| chosen.decimal_mark = Some(mark))
    }

    #[command(can_execute = can_accept)]
    fn accept(&mut self) {
        let job = match self.target.read(|target| (target.all_sheets, target.destination())) {
            (true, _) => self.import.all_sheets(|sheet| self.options_for(Some(sheet.to_owned()))),
            (false, destination) => self.import.clone().to(destination),
        };
        self.closer.close(job);
    }

    #[command]
    fn cancel(&mut self) {
        self.closer.cancel();
    }

    /// Reads the whole file with the present settings.
    #[command(internal, latest)]
    async fn scan(cx: Cx<Self>) -> Result<()> {
        let (import, options) = cx.update(|own| {
            (own.preview, own.problem) = (None, None);
            (own.import.clone(), own.options())
        })?;
        let monitor = monitor(&cx);
        let scanned = async {
            let import = import.reread(options, monitor.clone()).await?;
            import.preview(monitor).await.map(|preview| (import, preview))
        };
        let scanned = scanned.await;
        cx.update(|own| match scanned {
            Ok((import, preview)) => own.show(import, preview),
            Err(error) => {
                own.problem = Some(error.to_string());
                own.plan()
            }
        })?
    }

    #[command(internal)]
    fn plan(&mut self) -> Result<()> {
        let Some(preview) = &self.preview else {
            (self.columns, self.doubts, self.remarks) = Default::default();
            return Ok(());
        };
        let options = self.options();
        self.import = self.import.with_options(options.clone())?;
        let plans = preview
            .plan(&self.import, self.target.read(|target| target.existing().cloned()).as_deref());
        self.target.update(|target| {
            target.set_matched(
                plans.iter().filter_map(|plan| Some(plan.target.as_ref()?.id)).collect(),
            )
        });
        self.columns =
            plans.iter().map(|plan| ImportColumn::new(plan, preview, self.notation)).collect();
        self.doubts = plans
            .iter()
            .flat_map(|plan| {
                Doubt::all(plan, options.columns.get(&plan.name).copied().unwrap_or_default())
            })
            .collect();
        let warnings =
            preview.warnings().iter().chain(plans.iter().flat_map(|plan| &plan.warnings));
        let unasked = warnings.filter(|warning| {
            !matches!(
                warning,
                Warning::AmbiguousDates { .. }
                    | Warning::AssumedDateOrder { .. }
                    | Warning::AmbiguousNumbers { .. }
            )
        });
        self.remarks = unasked.map(Warning::to_string).collect();
        Ok(())
    }

    fn show(&mut self, import: Import, preview: ImportPreview) -> Result<()> {
        self.settings.update(|settings| {
            settings.note_detected(import.detected());
            settings.detected_first_line =
                preview.first_line().map(|line| line as u32).or(settings.detected_first_line);
        });
        (self.import, self.preview) = (import, Some(preview));
        self.plan()
    }

    fn choose(&mut self, column: String, choose: impl FnOnce(&mut ColumnOptions)) -> Result<()> {
        choose(self.chosen.entry(self.sheet()).or_default().entry(column).or_default());
        if self.preview.is_some() { self.plan() } else { Ok(()) }
    }

    fn sheet(&self) -> Option<String> {
        self.settings.read(|settings| settings.sheet.clone())
    }

    fn options(&self) -> ImportOptions {
        self.options_for(self.sheet())
    }

    fn options_for(&self, sheet: Option<String>) -> ImportOptions {
        let columns = self.chosen.get(&sheet).cloned().unwrap_or_default();
        ImportOptions { columns, ..self.settings.read(|settings| settings.options_for(sheet)) }
    }

    fn can_accept(&self) -> bool {
        self.preview.is_some()
            && self.settings.read(ImportSettings::is_valid)
            && self.target.read(ImportTarget::is_valid)
    }
}

impl Dialog for ImportDialog {
    type Result = ImportJob;
}
