//! The view-model for the draft of one cell.

use std::borrow::Cow;

use kartei_core::{CellEdit, DraftCell, FieldId, FieldType, Notation, Reader, Value, WebAddress};
use kartei_mvvm::{
    Baseline, Cx, Result, TrackChanges, Validate, Validation, ViewModel, view_model,
};

use super::edited_cell::EditedCell;
use super::services::InputServices;
use super::suggestions::{self, Suggestion};
use crate::controls::Cell;
use crate::helpers::{Callback, monitor};
use crate::routes::DatabaseRoute;
use crate::window::DatabaseScope;

/// The draft of one cell, in a form or in the grid's editor.
#[derive(ViewModel)]
pub(crate) struct FieldInput {
    #[observable(two_way, tracked, changed = text_changed)]
    #[validate(custom = keeps_rules, custom_async = agrees_with_other_records)]
    pub(crate) text: String,
    /// The whole cell of a link or image. It counts for as long as `text` is its label.
    #[observable(tracked)]
    reference: Option<String>,
    /// Null while none are being offered.
    #[observable]
    suggestions: Option<Vec<Suggestion>>,
    /// The suggestion that `complete` takes.
    #[observable]
    highlighted: Option<u32>,
    /// What has been saved elsewhere since the draft was begun.
    rival: Option<String>,
    /// What was last handed over for saving, which is no rival when it comes back.
    sent: Option<String>,
    edited_cell: EditedCell,
    changed: Option<Callback>,
    validation: Validation,
    baseline: Baseline,
    scope: DatabaseScope,
    services: InputServices,
    cx: Cx<Self>,
}

#[view_model]
impl FieldInput {
    pub(crate) fn new(
        cx: &Cx<Self>,
        scope: DatabaseScope,
        services: InputServices,
        edited_cell: EditedCell,
        changed: Option<Callback>,
    ) -> Self {
        let mut input = Self {
            text: String::new(),
            reference: None,
            suggestions: None,
            highlighted: None,
            rival: None,
            sent: None,
            edited_cell,
            changed,
            validation: Validation::default(),
            baseline: Baseline::default(),
            scope,
            services,
            cx: cx.clone(),
        };
        input.set_cell(&input.edited_cell.original());
        input
    }

    #[computed]
    fn label(&self) -> &str {
        &self.edited_cell.field().name
    }

    #[computed]
    pub(crate) fn kind(&self) -> FieldType {
        self.edited_cell.field().kind()
    }

    #[computed]
    fn is_required(&self) -> bool {
        self.edited_cell.field().settings.rules.required
    }

    #[computed]
    fn is_read_only(&self) -> bool {
        self.scope.why_read_only(self.edited_cell.field()).is_some()
    }

    /// Why the stored value is flagged, for as long as it is unchanged.
    #[computed]
    fn flag(&self) -> Option<String> {
        self.edited_cell.flag().filter(|_| !self.is_dirty())
    }

    /// The draft as a cell would show it.
    #[computed]
    fn preview(&self) -> Option<Cell> {
        let field = self.edited_cell.field();
        Cell::of(
            field,
            self.reader().value_to_show(field, &field.accept(&self.cell())),
            self.notation(),
        )
    }

    /// The draft's date in ISO 8601, for a calendar.
    #[computed]
    fn day(&self) -> Option<String> {
        let field = self.edited_cell.field();
        field.format.read(&field.accept(&self.cell())).date().map(|date| date.to_string())
    }

    /// What an empty box for a date says.
    #[computed]
    fn date_hint(&self) -> String {
        self.notation().date_hint() + if self.kind() == FieldType::DateTime { " HH:MM" } else { "" }
    }

    /// The value that saving would overwrite. The form cannot be saved until the user has chosen.
    #[computed]
    pub(crate) fn conflict(&self) -> Option<String> {
        self.rival.clone().filter(|_| self.is_dirty())
    }

    #[command]
    fn resolve(&mut self, keep_mine: bool) {
        self.rival = None;
        if !keep_mine {
            self.revert_changes();
        }
    }

    /// Starts offering values, if the field has any to offer.
    #[command]
    pub(crate) fn suggest(&mut self) {
        let field = self.edited_cell.field();
        if field.kind().has_choices() {
            let offered = suggestions::choices(field, &self.text);
            let is_typing = suggestions::unfinished_choice(field, &self.text).is_some();
            self.offer(offered, is_typing);
        } else if field.link().is_some() {
            self.highlighted = None;
            self.suggestions.get_or_insert_default();
            self.cx.execute(Self::FIND_RECORDS, ());
        }
    }

    #[command]
    fn highlight(&mut self, by: i32) {
        let Some(offered) = &self.suggestions else { return self.suggest() };
        let chosen =
            || (0..).zip(offered).find(|(_, offer)| offer.is_chosen).map(|(index, _)| index);
        let from = self.highlighted.or_else(chosen).map_or(if by > 0 { -1 } else { 0 }, i64::from);
        self.highlighted = (from + i64::from(by))
            .checked_rem_euclid(offered.len() as i64)
            .map(|index| index as u32);
    }

    #[command]
    pub(crate) fn pick(&mut self, index: u32) {
        let picked =
            self.suggestions.iter().flatten().nth(index as usize).map(|picked| picked.cell.clone());
        picked.into_iter().for_each(|cell| self.set_cell(&cell));
        if self.kind() != FieldType::MultipleChoice {
            self.dismiss();
        }
    }

    /// Takes the highlighted suggestion, and stops offering.
    #[command]
    pub(crate) fn complete(&mut self) {
        self.highlighted.into_iter().for_each(|index| self.pick(index));
        self.dismiss();
    }

    #[command]
    fn dismiss(&mut self) {
        (self.suggestions, self.highlighted) = (None, None);
        self.cx.cancel(Self::FIND_RECORDS);
    }

    /// Sets the date from a calendar. A time of day stays.
    #[command]
    pub(crate) fn pick_day(&mut self, day: String) {
        let field = self.edited_cell.field();
        let shown = field.format.read(&field.accept(&self.cell())).shown().into_owned();
        let time = shown
            .split_once(' ')
            .filter(|_| self.day().is_some())
            .map_or("00:00", |(_, time)| time);
        self.set_cell(&if self.kind() == FieldType::DateTime {
            format!("{day} {time}")
        } else {
            day
        });
    }

    #[command]
    async fn choose_image(cx: Cx<Self>) -> Result<()> {
        let services = cx.read(|input| input.services.clone())?;
        let database = cx.read(|input| input.scope.database.clone())?;
        if let Some(cell) = services.choose_image(&database).await? {
            cx.update(|input| input.set_cell(&cell))?;
        }
        Ok(())
    }

    /// Goes to the linked record or address, or saves the image as a file.
    #[command(can_execute = leads_somewhere)]
    pub(crate) async fn open(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|input| input.scope.clone())?;
        let services = cx.read(|input| input.services.clone())?;
        let field = cx.read(|input| input.edited_cell.field().clone())?;
        let cell = cx.read(|input| input.cell().into_owned())?;

        match (field.format.read(&cell), field.link()) {
            (Value::Reference(to), Some(link)) => {
                scope.go(DatabaseRoute::Table { table: link.table, record: Some(to.record()) });
            }
            (Value::Reference(image), None) => services.save_image(&scope.database, image).await?,
            _ => {
                if let Some(address) = WebAddress::of(field.kind(), &cell) {
                    services.open_address(&address)?;
                }
            }
        }
        Ok(())
    }

    #[command(internal, latest)]
    async fn find_records(cx: Cx<Self>) -> Result<()> {
        let (database, link, cell, search) = cx.read(|input| {
            let search = if input.has_reference() { "" } else { input.text.trim() };
            (
                input.scope.database.clone(),
                input.edited_cell.field().link(),
                input.cell().into_owned(),
                search.to_owned(),
            )
        })?;
        let (Some(link), monitor, is_typing) = (link, monitor(&cx), !search.is_empty()) else {
            return Ok(());
        };
        let found = database
            .read(move |reader| suggestions::records(reader, link, &search, &cell, &monitor))
            .await?;
        Ok(cx.update(|input| input.offer(found, is_typing))?)
    }

    /// The draft, as it is handed to core.
    pub(crate) fn cell(&self) -> Cow<'_, str> {
        let (reader, field) = (self.reader(), self.edited_cell.field());
        let reference = self
            .reference
            .as_deref()
            .filter(|cell| reader.show_for_editing(field, cell) == self.text);
        reference.map_or_else(|| reader.read_entered(field, &self.text), Cow::from)
    }

    pub(crate) fn set_cell(&mut self, cell: &str) {
        let value = self.edited_cell.field().format.read(cell);
        self.text = self.reader().show_for_editing(self.edited_cell.field(), cell).into_owned();
        self.reference = matches!(value, Value::Reference(_)).then(|| cell.to_owned());
    }

    /// None if nothing has changed: saving what was only shown would respell the cell.
    pub(crate) fn cell_edit(&self) -> Option<CellEdit> {
        let row = self.edited_cell.row().filter(|_| self.is_dirty())?;
        Some(CellEdit { row, field: self.field(), text: self.cell().into_owned() })
    }

    /// The edit to save, with what the cell has to hold still.
    pub(crate) fn send(&mut self) -> Option<(CellEdit, String)> {
        let edit = self.cell_edit()?;
        self.sent = Some(self.edited_cell.field().accept(&edit.text).into_owned());
        Some((edit, self.edited_cell.original()))
    }

    /// None if nothing has changed.
    pub(crate) fn draft(&self) -> Option<DraftCell> {
        let text = self.is_dirty().then(|| self.cell().into_owned())?;
        Some(DraftCell { field: self.field(), text, seen: self.edited_cell.original() })
    }

    /// If the cell has been changed since the draft was made, the user has to choose.
    pub(crate) fn restore(&mut self, draft: &DraftCell) {
        let field = self.edited_cell.field().clone();
        if self.edited_cell.stored.is_some()
            && !field.holds_the_same(&self.edited_cell.original(), &draft.seen)
        {
            self.rival = Some(self.text.clone());
        }
        self.set_cell(&field.accept(&draft.text));
    }

    pub(crate) fn shown_error(&self) -> Option<String> {
        self.error(Self::TEXT)
    }

    pub(crate) fn field(&self) -> FieldId {
        self.edited_cell.field().id
    }

    pub(crate) fn edited_cell_mut(&mut self) -> &mut EditedCell {
        &mut self.edited_cell
    }

    /// Takes up what is stored now. With `keep_draft`, a changed text stays.
    pub(crate) fn reload(&mut self, edited_cell: EditedCell, keep_draft: bool) {
        let draft = (keep_draft && self.is_dirty()).then(|| self.cell().into_owned());
        let (typed, notation) = (self.text.clone(), self.notation());
        let (before, now) = (
            std::mem::replace(&mut self.edited_cell, edited_cell).original(),
            self.edited_cell.original(),
        );
        self.set_cell(&now);
        self.accept_changes();
        let Some(draft) = draft else {
            self.rival = None;
            return self.clear_errors();
        };
        let field = self.edited_cell.field();
        let is_known = [Some(&before), self.sent.as_ref()]
            .into_iter()
            .flatten()
            .any(|known| field.holds_the_same(&now, known));
        if !is_known && self.edited_cell.stored.is_some() {
            self.rival = Some(self.text.clone());
        }
        self.set_cell(&self.edited_cell.field().accept(&draft));
        if notation == self.notation() {
            self.text = typed;
        }
    }

    fn notation(&self) -> Notation {
        self.reader().notation()
    }

    fn reader(&self) -> &Reader {
        &self.edited_cell.query_result.reader
    }

    fn has_reference(&self) -> bool {
        matches!(self.edited_cell.field().format.read(&self.cell()), Value::Reference(_))
    }

    fn leads_somewhere(&self) -> bool {
        self.has_reference() || WebAddress::of(self.kind(), &self.text).is_some()
    }

    fn offer(&mut self, offered: Vec<Suggestion>, is_typing: bool) {
        self.highlighted = (is_typing && self.is_dirty() && !offered.is_empty()).then_some(0);
        self.suggestions = Some(offered);
    }

    fn keeps_rules(&self, _: &str) -> Result<(), String> {
        self.edited_cell.verdict(&self.cell(), self.is_dirty())
    }

    async fn agrees_with_other_records(cx: Cx<Self>, _: String) -> Result<(), String> {
        let looking = cx.read(|input| {
            let (edited_cell, cell) = (input.edited_cell.clone(), input.cell().into_owned());
            let is_needed =
                edited_cell.needs_look_up() && (input.is_dirty() || edited_cell.stored.is_none());
            is_needed.then(|| {
                input.scope.database.read(move |reader| edited_cell.look_up(reader, &cell))
            })
        });
        let Ok(Some(looking)) = looking else { return Ok(()) };
        looking.await.map_err(|error| error.to_string())?.map_or(Ok(()), Err)
    }

    fn text_changed(&mut self, _: &str, _: &str, _: &Cx<Self>) {
        self.rival = self.conflict();
        if self.is_dirty() {
            self.scope.window.activity.record();
        }
        if self.suggestions.is_some() {
            self.suggest();
        }
        self.changed.iter().for_each(|notify| notify());
    }
}
