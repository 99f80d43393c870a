//! The view-model for the draft of one cell.

use std::borrow::Cow;

use kartei_core::{
    CellEdit, DraftCell, Editor, Field, FieldId, FieldType, Notation, Reader, Value, WebAddress,
};
use kartei_mvvm::{
    Baseline, Cx, Result, TrackChanges, Validate, Validation, ViewModel, view_model,
};

use super::edited_cell::EditedCell;
use super::services::InputServices;
use super::suggestions::{self, RecordSearch, Suggestion};
use crate::controls::Cell;
use crate::helpers::{Callback, monitor};
use crate::routes::DatabaseRoute;
use crate::window::DatabaseScope;

/// The draft of one cell, in a form or in the grid's editor.
#[derive(ViewModel)]
pub(crate) struct FieldInput {
    #[observable(two_way, tracked, changed = text_changed)]
    #[validate(custom = check_rules, custom_async = check_against_other_records)]
    pub(crate) text: String,
    /// The stored text of a link or image, including its id. It is used only while `text` still
    /// equals its label.
    #[observable(tracked)]
    reference: Option<String>,
    /// Null while no suggestions are being offered.
    #[observable]
    suggestions: Option<Vec<Suggestion>>,
    /// The index of the suggestion that `complete` picks.
    #[observable]
    highlighted: Option<u32>,
    /// The value that was saved elsewhere since the draft began, formatted for display.
    saved_elsewhere: Option<String>,
    /// The text that this input last submitted for saving. Finding it stored later is not a
    /// conflict.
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
            saved_elsewhere: None,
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
        &self.definition().name
    }

    #[computed]
    pub(crate) fn kind(&self) -> FieldType {
        self.definition().kind()
    }

    #[computed]
    fn is_required(&self) -> bool {
        self.definition().settings.rules.required
    }

    #[computed]
    fn is_read_only(&self) -> bool {
        self.scope.why_read_only(self.definition()).is_some()
    }

    /// Why the stored value is flagged, for as long as it is unchanged.
    #[computed]
    fn flag(&self) -> Option<String> {
        if self.is_dirty() { None } else { self.edited_cell.flag() }
    }

    /// The draft as a cell would show it.
    #[computed]
    fn preview(&self) -> Option<Cell> {
        let field = self.definition();
        let cell = self.cell_to_store();
        Cell::of(field, self.reader().value_to_show(field, &cell), self.notation())
    }

    /// The draft's date in ISO 8601, for a calendar.
    #[computed]
    fn day(&self) -> Option<String> {
        let date = self.definition().format.read(&self.cell_to_store()).date()?;
        Some(date.to_string())
    }

    /// The placeholder text of a date input.
    #[computed]
    fn date_hint(&self) -> String {
        let date = self.notation().date_hint();
        if self.editor() == Editor::DateTime { format!("{date} HH:MM") } else { date }
    }

    /// The value saved elsewhere that saving the draft would overwrite. The form cannot be saved
    /// until the user resolves the conflict.
    #[computed]
    pub(crate) fn conflict(&self) -> Option<String> {
        if self.is_dirty() { self.saved_elsewhere.clone() } else { None }
    }

    /// Resolves a conflict. Keeps the draft if `keep_mine` is set, and otherwise reverts to the
    /// value that was saved elsewhere.
    #[command]
    fn resolve(&mut self, keep_mine: bool) {
        self.saved_elsewhere = None;
        if !keep_mine {
            self.revert_changes();
        }
    }

    /// Opens the suggestions, if the field has choices or is a link.
    #[command]
    pub(crate) fn suggest(&mut self) {
        match self.editor() {
            Editor::Choices => {
                let field = self.definition();
                let offered = suggestions::choices(field, &self.text);
                let is_searching = suggestions::unfinished_choice(field, &self.text).is_some();
                self.show_suggestions(offered, is_searching);
            }
            Editor::Records if self.definition().link().is_some() => {
                self.highlighted = None;
                self.suggestions.get_or_insert_default();
                self.cx.execute(Self::FIND_RECORDS, ());
            }
            _ => {}
        }
    }

    /// Moves the highlight down or up, wrapping at the ends. Opens the suggestions if they are
    /// closed.
    #[command]
    fn highlight(&mut self, by: i32) {
        let Some(offered) = &self.suggestions else {
            self.suggest();
            return;
        };
        let chosen = offered.iter().position(|suggestion| suggestion.is_chosen);
        let start = match (self.highlighted, chosen) {
            (Some(highlighted), _) => i64::from(highlighted),
            (None, Some(chosen)) => chosen as i64,
            // Start so that a step down selects the first suggestion, and a step up the last.
            (None, None) if by > 0 => -1,
            (None, None) => 0,
        };
        let index = (start + i64::from(by)).checked_rem_euclid(offered.len() as i64);
        self.highlighted = index.map(|index| index as u32);
    }

    /// Picks the suggestion at `index`. The suggestions stay open if the field allows several
    /// choices.
    #[command]
    pub(crate) fn pick(&mut self, index: u32) {
        let offered = self.suggestions.as_deref().unwrap_or_default();
        if let Some(picked) = offered.get(index as usize) {
            let cell = picked.cell.clone();
            self.set_cell(&cell);
        }
        if !self.kind().is_list() {
            self.dismiss();
        }
    }

    /// Picks the highlighted suggestion, if there is one, and closes the suggestions.
    #[command]
    pub(crate) fn complete(&mut self) {
        if let Some(index) = self.highlighted {
            self.pick(index);
        }
        self.dismiss();
    }

    #[command]
    fn dismiss(&mut self) {
        self.suggestions = None;
        self.highlighted = None;
        self.cx.cancel(Self::FIND_RECORDS);
    }

    /// Sets the date from a calendar, and keeps the time of day.
    #[command]
    pub(crate) fn pick_day(&mut self, day: String) {
        if self.editor() == Editor::DateTime {
            let time = self.time_of_day().unwrap_or_else(|| "00:00".to_owned());
            self.set_cell(&format!("{day} {time}"));
        } else {
            self.set_cell(&day);
        }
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

    /// Opens the linked record or address, or saves the image as a file.
    #[command(can_execute = can_open)]
    pub(crate) async fn open(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|input| input.scope.clone())?;
        let services = cx.read(|input| input.services.clone())?;
        let field = cx.read(|input| input.definition().clone())?;
        let cell = cx.read(|input| input.cell().into_owned())?;

        match (field.format.read(&cell), field.link()) {
            (Value::Reference(target), Some(link)) => {
                scope.go(DatabaseRoute::Table { table: link.table, record: Some(target.record()) });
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

    /// Suggests the records of the linked table that match the text.
    #[command(internal, latest)]
    async fn find_records(cx: Cx<Self>) -> Result<()> {
        let Some(search) = cx.read(Self::record_search)? else {
            return Ok(());
        };
        let is_searching = !search.text.is_empty();
        let database = cx.read(|input| input.scope.database.clone())?;
        let monitor = monitor(&cx);
        let found = database.read(move |reader| search.run(reader, &monitor)).await?;
        cx.update(|input| input.show_suggestions(found, is_searching))?;
        Ok(())
    }

    /// Returns the draft in the standard spelling, as core's edits expect it.
    pub(crate) fn cell(&self) -> Cow<'_, str> {
        let field = self.definition();
        if let Some(reference) = &self.reference
            && self.reader().show_for_editing(field, reference) == self.text
        {
            return reference.into();
        }
        self.reader().read_entered(field, &self.text)
    }

    /// Sets the draft from a cell's stored text.
    pub(crate) fn set_cell(&mut self, cell: &str) {
        let is_reference = matches!(self.definition().format.read(cell), Value::Reference(_));
        self.text = self.reader().show_for_editing(self.definition(), cell).into_owned();
        self.reference = is_reference.then(|| cell.to_owned());
    }

    /// Returns the edit that saves the draft, or `None` for a new record or an unchanged draft.
    /// Saving an unchanged draft would rewrite the cell in a different spelling.
    pub(crate) fn cell_edit(&self) -> Option<CellEdit> {
        let row = self.edited_cell.row()?;
        let text = self.changed_cell()?;
        Some(CellEdit { row, field: self.field(), text })
    }

    /// Marks the draft as submitted. Returns the edit to save, and the text that it replaces. Core
    /// refuses the edit if the cell no longer has that text.
    pub(crate) fn send(&mut self) -> Option<(CellEdit, String)> {
        let edit = self.cell_edit()?;
        self.sent = Some(self.cell_to_store());
        Some((edit, self.edited_cell.original()))
    }

    /// The draft to keep for the next start. `None` if nothing has changed.
    pub(crate) fn draft(&self) -> Option<DraftCell> {
        let text = self.changed_cell()?;
        Some(DraftCell { field: self.field(), text, seen: self.edited_cell.original() })
    }

    /// Restores a stored draft. Reports a conflict if the cell has changed since the draft was
    /// made.
    pub(crate) fn restore(&mut self, draft: &DraftCell) {
        let field = self.definition();
        let is_unchanged = field.holds_the_same(&self.edited_cell.original(), &draft.seen);
        let cell = field.accept(&draft.text);
        if self.edited_cell.stored.is_some() && !is_unchanged {
            self.saved_elsewhere = Some(self.text.clone());
        }
        self.set_cell(&cell);
    }

    pub(crate) fn shown_error(&self) -> Option<String> {
        self.error(Self::TEXT)
    }

    pub(crate) fn field(&self) -> FieldId {
        self.definition().id
    }

    pub(crate) fn edited_cell_mut(&mut self) -> &mut EditedCell {
        &mut self.edited_cell
    }

    /// Reloads the input from `edited_cell`. With `keep_draft`, the user's changes are preserved.
    pub(crate) fn reload(&mut self, edited_cell: EditedCell, keep_draft: bool) {
        let draft = if keep_draft { self.changed_cell() } else { None };
        let typed = self.text.clone();
        let old_notation = self.notation();
        let stored_before = self.edited_cell.original();

        self.edited_cell = edited_cell;
        self.set_cell(&self.edited_cell.original());
        self.accept_changes();

        let Some(draft) = draft else {
            self.saved_elsewhere = None;
            self.clear_errors();
            return;
        };
        if self.is_changed_elsewhere(&stored_before) {
            self.saved_elsewhere = Some(self.text.clone());
        }
        self.set_cell(&self.definition().accept(&draft));
        // The text stays exactly as it was typed, unless it has to follow a new notation.
        if self.notation() == old_notation {
            self.text = typed;
        }
    }

    /// Whether the stored cell differs from both `stored_before` and the text this input last
    /// saved.
    fn is_changed_elsewhere(&self, stored_before: &str) -> bool {
        let Some(record) = &self.edited_cell.stored else {
            return false;
        };
        let stored = record.cell(self.edited_cell.index);
        let is_stored = |cell: &str| self.definition().holds_the_same(stored, cell);
        !is_stored(stored_before) && !self.sent.as_deref().is_some_and(is_stored)
    }

    /// The draft, if the user has changed it.
    fn changed_cell(&self) -> Option<String> {
        self.is_dirty().then(|| self.cell().into_owned())
    }

    /// The draft as core would store it, except that text is not linked to a record.
    fn cell_to_store(&self) -> String {
        self.definition().accept(&self.cell()).into_owned()
    }

    /// The time in the draft, with its time zone if it has one.
    fn time_of_day(&self) -> Option<String> {
        let cell = self.cell_to_store();
        let value = self.definition().format.read(&cell);
        if !value.is_present() {
            return None;
        }
        let shown = value.shown();
        let (_date, time) = shown.split_once(' ')?;
        Some(time.to_owned())
    }

    /// Returns `None` unless the field is a link. While the text is the label of a picked record,
    /// the search matches all records.
    fn record_search(&self) -> Option<RecordSearch> {
        let link = self.definition().link()?;
        let text = if self.has_reference() { "" } else { self.text.trim() };
        Some(RecordSearch { link, text: text.to_owned(), chosen_cell: self.cell().into_owned() })
    }

    fn definition(&self) -> &Field {
        self.edited_cell.field()
    }

    fn editor(&self) -> Editor {
        self.kind().presentation().editor
    }

    fn notation(&self) -> Notation {
        self.reader().notation()
    }

    fn reader(&self) -> &Reader {
        &self.edited_cell.query_result.reader
    }

    fn has_reference(&self) -> bool {
        matches!(self.definition().format.read(&self.cell()), Value::Reference(_))
    }

    fn can_open(&self) -> bool {
        self.has_reference() || WebAddress::of(self.kind(), &self.text).is_some()
    }

    /// Shows the suggestions. If `is_searching`, which means that the user has typed a search text,
    /// highlights the best match so that Enter picks it.
    fn show_suggestions(&mut self, offered: Vec<Suggestion>, is_searching: bool) {
        let highlights_first = is_searching && self.is_dirty() && !offered.is_empty();
        self.highlighted = highlights_first.then_some(0);
        self.suggestions = Some(offered);
    }

    fn check_rules(&self, _: &str) -> Result<(), String> {
        self.edited_cell.check_rules(&self.cell(), self.is_dirty())
    }

    async fn check_against_other_records(cx: Cx<Self>, _: String) -> Result<(), String> {
        let looking_up = cx.read(|input| {
            let is_new = input.is_dirty() || input.edited_cell.stored.is_none();
            if !is_new || !input.edited_cell.needs_look_up() {
                return None;
            }
            let edited_cell = input.edited_cell.clone();
            let cell = input.cell().into_owned();
            Some(
                input.scope.database.read(move |reader| edited_cell.look_up_problem(reader, &cell)),
            )
        });
        // An input that has been closed meanwhile has nothing to check.
        let Ok(Some(looking_up)) = looking_up else {
            return Ok(());
        };
        match looking_up.await {
            Ok(None) => Ok(()),
            Ok(Some(problem)) => Err(problem),
            Err(error) => Err(error.to_string()),
        }
    }

    fn text_changed(&mut self, _: &str, _: &str, _: &Cx<Self>) {
        if self.is_dirty() {
            self.scope.window.activity.record();
        } else {
            // The text is the stored value again, so there is no conflict left.
            self.saved_elsewhere = None;
        }
        if self.suggestions.is_some() {
            self.suggest();
        }
        if let Some(changed) = &self.changed {
            changed();
        }
    }
}
