use std::sync::Arc;

use kartei_core::{DateOrder, DecimalMark, Edit, Field, FieldType, Format, Settings, Table, Trial};
use kartei_mvvm::{Closer, Cx, Dialog, Result, Validate, Validation, ViewModel, Vm, view_model};

use super::choices::ChoiceList;
use super::link::LinkEditor;
use super::rules::RulesEditor;
use crate::controls::Saving;
use crate::helpers::Callback;
use crate::window::DatabaseScope;

/// Adds or changes a field, and shows beforehand what that would flag.
#[derive(ViewModel)]
pub(crate) struct FieldDialog {
    #[observable(two_way)]
    #[validate(custom = is_free)]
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
    #[validate(custom = is_usable_default)]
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
    trial: Option<Trial>,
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
        let changed: Callback = Arc::new(move || drop(dialog.execute(Self::RECONSIDER, ())));
        changed();
        let notation = scope.notation();
        let entry_format = scope.database.catalogue().entry_format(&field);
        Self {
            name: field.name.clone(),
            kind: field.kind(),
            date_order: field.format.date_order,
            decimal_mark: field.format.decimal_mark,
            is_bar: field.settings.is_bar,
            default: notation.respell(entry_format, &field.settings.default),
            choices: cx.create(|cx| ChoiceList::new(cx, &field.settings.choices, changed.clone())),
            link: cx.create(|_| {
                LinkEditor::new(scope.database.catalogue(), &table, &field, changed.clone())
            }),
            rules: cx.create(|_| RulesEditor::new(table.clone(), field.clone(), notation, changed)),
            saving: cx.create(|cx| Saving::new(cx, &scope.database)),
            is_saving: false,
            trial: None,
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
        self.kind != FieldType::Image
    }

    /// Why the choices cannot be saved.
    #[computed]
    fn choices_error(&self) -> Option<String> {
        self.field().check_choices().err().map(|error| error.to_string())
    }

    /// What saving would flag, in sentences.
    #[computed]
    fn warnings(&self) -> Vec<String> {
        let Some(Trial { filled, misfits, examples, rule_breakers }) = &self.trial else {
            return Vec::new();
        };
        let fault = if self.kind == FieldType::Link { "match exactly one record" } else { "fit" };
        let misfits = (*misfits > 0).then(|| {
            let (values, examples) =
                (self.scope.notation().counted(*filled, "value"), examples.join("”, “"));
            let misfits = self.scope.notation().count(*misfits);
            format!("{misfits} of {values} will not {fault}, such as “{examples}”.")
        });
        let breakers = (*rule_breakers > 0).then(|| {
            format!(
                "{} will break a rule.",
                self.scope.notation().counted(*rule_breakers, "record")
            )
        });
        misfits.into_iter().chain(breakers).collect()
    }

    /// How many values there are. Null until they have been tried.
    #[computed]
    fn values(&self) -> Option<u32> {
        self.trial.as_ref().map(|trial| trial.filled as u32)
    }

    #[command(can_execute = can_save)]
    async fn save(cx: Cx<Self>) -> Result<()> {
        let writing = cx.update(|own| {
            own.is_saving = true;
            let renamed_choices = own.choices.read(ChoiceList::renamed);
            let table = own.scope.database.table(own.table.id).unwrap_or(own.table.clone());
            let field = own
                .field()
                .rebased(&own.original, table.field(own.original.id).unwrap_or(&own.original));
            own.scope.write(Edit::DefineField { table: table.id, field, renamed_choices })
        })?;
        let written = writing.await;
        cx.update(|own| own.is_saving = false)?;
        written?;
        Ok(cx.update(|own| own.closer.close(()))?)
    }

    /// While it is being saved, this stops that and leaves the dialog open.
    #[command]
    fn cancel(&mut self) {
        if self.is_saving { self.saving.read(Saving::cancel) } else { self.closer.cancel() }
    }

    /// Adds the values in the field that are no choice yet.
    #[command(latest)]
    async fn gather_choices(cx: Cx<Self>) -> Result<()> {
        let finding = cx.read(|own| {
            let (table, field) = (own.table.clone(), own.field());
            own.scope
                .database
                .read(move |reader| kartei_core::query::suggest_choices(reader, &table, &field))
        })?;
        let found = finding.await?;
        Ok(cx.read(|own| own.choices.update(|choices| choices.include(found)))?)
    }

    #[command(internal)]
    fn reconsider(&mut self, cx: &Cx<Self>) {
        let field = self.field();
        self.rules.update(|rules| rules.set_field(field));
        cx.execute(Self::TRY_OUT, ());
    }

    #[command(internal, debounce_ms = 120)]
    async fn try_out(cx: Cx<Self>) -> Result<()> {
        let trying = cx.read(|own| {
            let (table, field, renamed) =
                (own.table.clone(), own.field(), own.choices.read(ChoiceList::renamed));
            own.scope
                .database
                .read(move |reader| kartei_core::query::try_field(reader, &table, &field, &renamed))
        })?;
        let trial = trying.await?;
        Ok(cx.update(|own| own.trial = Some(trial))?)
    }

    fn field(&self) -> Field {
        let link = if self.kind == FieldType::Link {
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
        field.settings.default =
            self.scope.database.reader().read_entered(&field, &self.default).into_owned();
        field
    }

    fn can_save(&self) -> bool {
        self.is_valid() && self.rules.read(RulesEditor::is_valid) && self.choices_error().is_none()
    }

    fn is_free(&self, name: &str) -> Result<(), String> {
        self.table.check_field_name(name, self.original.id).map_err(|error| error.to_string())
    }

    fn is_usable_default(&self, _: &str) -> Result<(), String> {
        self.field().check_default_in(self.scope.notation(), &self.table).map_err(|error| {
            match error {
                kartei_core::Error::BrokenRule { rule, .. } => rule,
                other => other.to_string(),
            }
        })
    }

    fn kind_changed(&mut self, _: &FieldType, kind: &FieldType, cx: &Cx<Self>) {
        if kind.has_choices() && self.choices.read(ChoiceList::choices).is_empty() {
            cx.execute(Self::GATHER_CHOICES, ());
        }
        self.trial = None;
        cx.execute(Self::RECONSIDER, ());
    }

    fn edited<V>(&mut self, _: &V, _: &V, cx: &Cx<Self>) {
        cx.execute(Self::RECONSIDER, ());
    }
}

impl Dialog for FieldDialog {
    type Result = ();
}
