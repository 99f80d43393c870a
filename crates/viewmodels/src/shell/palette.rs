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
    #[observable]
    highlighted: u32,
    all: Vec<PaletteEntry>,
    closer: Closer<Choice>,
}

#[derive(Clone)]
pub(crate) enum Choice {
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
    pub(super) fn new(
        items: Vec<MenuItem>,
        scope: Option<DatabaseScope>,
        closer: Closer<Choice>,
    ) -> Self {
        let mut all = Vec::new();
        if let Some(scope) = scope {
            let catalogue = scope.database.catalogue();
            for table in &catalogue.tables {
                let views = catalogue
                    .views_of(table.id)
                    .map(|view| (format!("{} / {}", table.name, view.name), Some(view.id)));
                all.extend([(table.name.clone(), None)].into_iter().chain(views).map(
                    |(label, view)| PaletteEntry {
                        label,
                        icon: Some("table"),
                        shortcut: None,
                        choice: Choice::Page(scope.route(DatabaseRoute::to(table.id, view))),
                    },
                ));
            }
        }
        let commands = items.into_iter().filter(|item| item.is_enabled);
        all.extend(commands.map(|item| PaletteEntry {
            label: item.label.to_owned(),
            icon: item.icon,
            shortcut: item.shortcut,
            choice: Choice::Action(item.id),
        }));
        all.extend(Template::ALL.map(|template| PaletteEntry {
            label: format!("Add the template “{}”", template.name()),
            icon: Some("plus"),
            shortcut: None,
            choice: Choice::Template(template),
        }));
        Self { search: String::new(), highlighted: 0, all, closer }
    }

    /// Those that start with the search come first.
    #[computed]
    fn entries(&self) -> Vec<PaletteEntry> {
        let search = fold(self.search.trim());
        let is_match = |entry: &&PaletteEntry| {
            search.split_whitespace().all(|word| fold(&entry.label).contains(word))
        };
        let mut entries: Vec<_> = self.all.iter().filter(is_match).cloned().collect();
        entries.sort_by_key(|entry| !fold(&entry.label).starts_with(&*search));
        entries
    }

    #[command]
    fn highlight(&mut self, by: i32) {
        let place = i64::from(self.highlighted) + i64::from(by);
        self.highlighted =
            place.checked_rem_euclid(self.entries().len() as i64).unwrap_or(0) as u32;
    }

    /// Takes one of the entries or, with null, the highlighted one.
    #[command]
    fn pick(&mut self, index: Option<u32>) {
        if let Some(entry) =
            self.entries().into_iter().nth(index.unwrap_or(self.highlighted) as usize)
        {
            self.closer.close(entry.choice);
        }
    }

    fn search_changed(&mut self, _: &str, _: &str, _: &Cx<Self>) {
        self.highlighted = 0;
    }
}

impl Dialog for Palette {
    type Result = Choice;
}
