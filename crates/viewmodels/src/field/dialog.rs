//! The dialog that defines one field.

use std::sync::Arc;

use kartei_core::{
    DateOrder, DecimalMark, Edit, Field, FieldPreview, FieldType, Format, Settings, Table, query,
};
use kartei_mvvm::{Closer, Cx, Dialog, Result, Validate, Validation, ViewModel, Vm, view_model};

use super::choices::ChoiceList;
use super::link::LinkEditor;
use super::rules::RulesEditor;
use crate::controls::Saving;
use crate::helpers::Callback;
use crate::window::DatabaseScope;

/// Adds or changes a field, and previews which values the change would flag.
#[derive(ViewModel)]
pub(crate) struct FieldDialog {
    #[observable(two_way)]
    #[validate(custom = check_name)]
    name: String,
    #[observable(two_way, changed = kind_changed)]
    kind: FieldType,
    #[observable(two_way, changed = edited)]
    date_order: Option<DateOrder>,
    #[observable(two_way, changed = edited)]
    decimal_mark: DecimalMark,
    #[observable(two_way)]
    is_bar: bool,
    #[observable(two_way)]
    #[validate(custom = check_default)]
    default: String,
    #[observable]
    choices: Vm<ChoiceList>,
    #[observable]
    link: Vm<LinkEditor>,
    #[observable]
    rules: Vm<RulesEditor>,
    #[observable]
    saving: Vm<Saving>,
    is_saving: bool,
    /// The result of checking the stored values against the edited definition. `None` until the
    /// check has run.
    preview: Option<FieldPreview>,
    /// The field as it was when the dialog opened.
    original: Field,
    table: Arc<Table>,
    validation: Validation,
    scope: DatabaseScope,
    closer: Closer<()>,
}

#[view_model]
impl FieldDialog {
    pub(super) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        table: Arc<Table>,
        field: Field,
        closer: Closer<()>,
    ) -> Self {
        let dialog = cx.clone();
        let changed: Callback = Arc::new(move || {
            dialog.execute(Self::DEFINITION_CHANGED, ());
        });
        // Compute the initial preview, before the user changes anything.
        changed();

        let notation = scope.notation();
        let catalogue = scope.database.catalogue();
        let entry_format = catalogue.entry_format(&field);
        Self {
            name: field.name.clone(),
            kind: field.kind(),
            date_order: field.format.date_order,
            decimal_mark: field.format.decimal_mark,
            is_bar: field.settings.is_bar,
            default: notation.respell(entry_format, &field.settings.default),
            choices: cx.create(|cx| ChoiceList::new(cx, &field.settings.choices, changed.clone())),
            link: cx.create(|_| LinkEditor::new(catalogue, &table, &field, changed.clone())),
            rules: cx.create(|_| RulesEditor::new(table.clone(), field.clone(), notation, changed)),
            saving: cx.create(|cx| Saving::new(cx, &scope.database)),
            is_saving: false,
            preview: None,
            original: field,
            table,
            validation: Validation::default(),
            scope,
            closer,
        }
    }

    #[computed]
    fn is_new(&self) -> bool {
        self.table.field(self.original.id).is_err()
    }

    #[computed]
    fn has_default(&self) -> bool {
        self.kind.has_default()
    }

    /// Why the choices cannot be saved.
    #[computed]
    fn choices_error(&self) -> Option<String> {
        self.field().check_choices().err().map(|error| error.to_string())
    }

    /// Messages about the values that saving would flag.
    #[computed]
    fn warnings(&self) -> Vec<String> {
        let Some(preview) = &self.preview else {
            return Vec::new();
        };
        let notation = self.scope.notation();
        let mut warnings = Vec::new();
        if preview.misfits > 0 {
            let misfits = notation.count(preview.misfits);
            let values = notation.counted(preview.filled, "value");
            let fit = if self.kind.is_link() { "match exactly one record" } else { "fit" };
            let examples = preview.examples.join("”, “");
            warnings.push(format!("{misfits} of {values} will not {fit}, such as “{examples}”."));
        }
        if preview.rule_breakers > 0 {
            let records = notation.counted(preview.rule_breakers, "record");
            warnings.push(format!("{records} will break a rule."));
        }
        warnings
    }

    /// The number of non-blank values in the field. Null until the preview has been computed.
    #[computed]
    fn values(&self) -> Option<u32> {
        self.preview.as_ref().map(|preview| preview.filled as u32)
    }

    #[command(can_execute = can_save)]
    async fn save(cx: Cx<Self>) -> Result<()> {
        let writing = cx.update(|dialog| {
            dialog.is_saving = true;
            dialog.scope.write(dialog.edit_to_save())
        })?;
        let written = writing.await;
        cx.update(|dialog| dialog.is_saving = false)?;
        written?;
        cx.update(|dialog| dialog.closer.close(()))?;
        Ok(())
    }

    /// Closes the dialog. During a save, cancels the save instead and leaves the dialog open.
    #[command]
    fn cancel(&mut self) {
        if self.is_saving {
            self.saving.read(Saving::cancel);
        } else {
            self.closer.cancel();
        }
    }

    /// Adds a choice for each of the field's values that is not a choice yet.
    #[command(latest)]
    async fn gather_choices(cx: Cx<Self>) -> Result<()> {
        let finding = cx.read(|dialog| {
            let table = dialog.table.clone();
            let field = dialog.field();
            dialog.scope.database.read(move |reader| query::suggest_choices(reader, &table, &field))
        })?;
        let found = finding.await?;
        cx.read(|dialog| dialog.choices.update(|choices| choices.add_missing(found)))?;
        Ok(())
    }

    #[command(internal)]
    fn definition_changed(&mut self, cx: &Cx<Self>) {
        let field = self.field();
        self.rules.update(|rules| rules.set_field(field));
        cx.execute(Self::TRY_OUT, ());
    }

    /// Finds out which stored values the edited definition would flag.
    #[command(internal, debounce_ms = 120)]
    async fn try_out(cx: Cx<Self>) -> Result<()> {
        let previewing = cx.read(|dialog| {
            let table = dialog.table.clone();
            let field = dialog.field();
            let renamed = dialog.choices.read(ChoiceList::renamed);
            let database = &dialog.scope.database;
            database.read(move |reader| query::try_field(reader, &table, &field, &renamed))
        })?;
        let preview = previewing.await?;
        cx.update(|dialog| dialog.preview = Some(preview))?;
        Ok(())
    }

    /// Builds the edit that saves the field. Changes made elsewhere while the dialog was open are
    /// preserved, unless the user has changed the same setting.
    fn edit_to_save(&self) -> Edit {
        let table = self.scope.database.table(self.table.id).unwrap_or(self.table.clone());
        let current = table.field(self.original.id).unwrap_or(&self.original);
        Edit::DefineField {
            table: table.id,
            field: self.field().rebased(&self.original, current),
            renamed_choices: self.choices.read(ChoiceList::renamed),
        }
    }

    /// The definition as the dialog shows it.
    fn field(&self) -> Field {
        let link = if self.kind.is_link() {
            self.link.read(LinkEditor::link)
        } else {
            self.original.settings.link
        };
        let mut field = Field {
            id: self.original.id,
            name: self.name.clone(),
            format: Format {
                kind: self.kind,
                decimal_mark: self.decimal_mark,
                date_order: self.date_order,
                ..self.original.format
            },
            settings: Settings {
                choices: self.choices.read(ChoiceList::choices),
                link,
                is_bar: self.is_bar,
                default: String::new(),
                rules: self.rules.read(RulesEditor::rules),
                feed: self.original.settings.feed.clone(),
            },
        };
        // How the default is read depends on the rest of the definition.
        field.settings.default =
            self.scope.database.reader().read_entered(&field, &self.default).into_owned();
        field
    }

    fn can_save(&self) -> bool {
        self.is_valid() && self.rules.read(RulesEditor::is_valid) && self.choices_error().is_none()
    }

    fn check_name(&self, name: &str) -> Result<(), String> {
        self.table.check_field_name(name, self.original.id).map_err(|error| error.to_string())
    }

    fn check_default(&self, _: &str) -> Result<(), String> {
        match self.field().check_default_in(self.scope.notation(), &self.table) {
            Ok(()) => Ok(()),
            // The whole error would repeat the field's name and the value, which are on screen.
            Err(kartei_core::Error::BrokenRule { rule, .. }) => Err(rule),
            Err(other) => Err(other.to_string()),
        }
    }

    fn kind_changed(&mut self, _: &FieldType, kind: &FieldType, cx: &Cx<Self>) {
        if kind.has_choices() && self.choices.read(ChoiceList::choices).is_empty() {
            cx.execute(Self::GATHER_CHOICES, ());
        }
        self.preview = None;
        cx.execute(Self::DEFINITION_CHANGED, ());
    }

    fn edited<V>(&mut self, _: &V, _: &V, cx: &Cx<Self>) {
        cx.execute(Self::DEFINITION_CHANGED, ());
    }
}

impl Dialog for FieldDialog {
    type Result = ();
}
