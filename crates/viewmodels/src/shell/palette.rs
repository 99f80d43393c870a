//! The command palette, which finds a command, table or view by name.

use kartei_core::{Template, fold};
use kartei_mvvm::{Closer, Cx, Dialog, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::routes::{AppRoute, DatabaseRoute};
use crate::services::MenuItem;
use crate::window::DatabaseScope;

/// Finds a command, table or view by any words of its name.
#[derive(ViewModel)]
pub(crate) struct Palette {
    #[observable(two_way, changed = search_changed)]
    search: String,
    /// The index in `entries` of the entry that Enter picks.
    #[observable]
    highlighted: u32,
    all_entries: Vec<PaletteEntry>,
    closer: Closer<Choice>,
}

/// What the user has picked in the palette.
#[derive(Clone)]
pub(crate) enum Choice {
    /// The id of one of the window's actions.
    Action(&'static str),
    Page(AppRoute),
    Template(Template),
}

#[derive(Clone, Serialize, Type)]
struct PaletteEntry {
    label: String,
    icon: Option<&'static str>,
    shortcut: Option<&'static str>,
    #[serde(skip)]
    choice: Choice,
}

#[view_model]
impl Palette {
    /// Offers the pages of the open database, the enabled `menu_items`, and the templates.
    pub(super) fn new(
        menu_items: Vec<MenuItem>,
        scope: Option<DatabaseScope>,
        closer: Closer<Choice>,
    ) -> Self {
        let mut all_entries = match scope {
            Some(scope) => page_entries(&scope),
            None => Vec::new(),
        };
        let enabled_items = menu_items.iter().filter(|item| item.is_enabled);
        all_entries.extend(enabled_items.map(PaletteEntry::for_action));
        all_entries.extend(Template::ALL.map(PaletteEntry::for_template));

        Self { search: String::new(), highlighted: 0, all_entries, closer }
    }

    /// The entries whose label contains every word of the search. Labels that start with the search
    /// come first.
    #[computed]
    fn entries(&self) -> Vec<PaletteEntry> {
        let search = fold(self.search.trim());
        let mut best_matches = Vec::new();
        let mut other_matches = Vec::new();
        for entry in &self.all_entries {
            let label = fold(&entry.label);
            if label.starts_with(&*search) {
                best_matches.push(entry.clone());
            } else if search.split_whitespace().all(|word| label.contains(word)) {
                other_matches.push(entry.clone());
            }
        }
        best_matches.append(&mut other_matches);
        best_matches
    }

    /// Moves the highlight down, or up if `by` is negative. It wraps around at both ends.
    #[command]
    fn highlight(&mut self, by: i32) {
        let count = self.entries().len() as i64;
        if count == 0 {
            return;
        }
        let index = i64::from(self.highlighted) + i64::from(by);
        self.highlighted = index.rem_euclid(count) as u32;
    }

    /// Picks the entry at `index`, or the highlighted entry if `index` is null.
    #[command]
    fn pick(&mut self, index: Option<u32>) {
        let index = index.unwrap_or(self.highlighted) as usize;
        if let Some(entry) = self.entries().get(index) {
            self.closer.close(entry.choice.clone());
        }
    }

    fn search_changed(&mut self, _old: &str, _new: &str, _: &Cx<Self>) {
        self.highlighted = 0;
    }
}

impl Dialog for Palette {
    type Result = Choice;
}

impl PaletteEntry {
    fn for_page(label: String, route: AppRoute) -> Self {
        Self { label, icon: Some("table"), shortcut: None, choice: Choice::Page(route) }
    }

    fn for_action(item: &MenuItem) -> Self {
        Self {
            label: item.label.to_owned(),
            icon: item.icon,
            shortcut: item.shortcut,
            choice: Choice::Action(item.id),
        }
    }

    fn for_template(template: Template) -> Self {
        Self {
            label: format!("Add the template “{}”", template.name()),
            icon: Some("plus"),
            shortcut: None,
            choice: Choice::Template(template),
        }
    }
}

/// An entry for each table, followed by entries for that table's saved views.
fn page_entries(scope: &DatabaseScope) -> Vec<PaletteEntry> {
    let catalogue = scope.database.catalogue();
    let mut entries = Vec::new();
    for table in &catalogue.tables {
        let route = scope.route(DatabaseRoute::Table { table: table.id, record: None });
        entries.push(PaletteEntry::for_page(table.name.clone(), route));

        for view in catalogue.views_of(table.id) {
            let label = format!("{} / {}", table.name, view.name);
            let route = scope.route(DatabaseRoute::View { table: table.id, view: view.id });
            entries.push(PaletteEntry::for_page(label, route));
        }
    }
    entries
}
