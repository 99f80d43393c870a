//! The theme, the density, and how numbers and dates are written.

use std::sync::Arc;

use kartei_core::{DateStyle, Notation, NumberStyle};
use kartei_mvvm::{Cx, Messenger, ViewModel, view_model};

use crate::database::OpenDatabases;
use crate::helpers::report_failure;
use crate::preferences::{Density, Preferences, SharedPreferences, Theme};
use crate::window::DataChanged;

/// How Kartei looks. A change is saved at once, and applies to every window.
#[derive(ViewModel)]
pub(crate) struct Appearance {
    #[observable(two_way, changed = save_theme_and_density)]
    theme: Theme,
    #[observable(two_way, changed = save_theme_and_density)]
    density: Density,
    #[observable(two_way, changed = save_notation)]
    dates: DateStyle,
    #[observable(two_way, changed = save_notation)]
    numbers: NumberStyle,
    preferences: SharedPreferences,
    databases: Arc<OpenDatabases>,
    messenger: Messenger,
}

#[view_model]
impl Appearance {
    pub(crate) fn new(
        cx: &Cx<Self>,
        preferences: SharedPreferences,
        databases: Arc<OpenDatabases>,
        messenger: Messenger,
    ) -> Self {
        let mut changes = preferences.subscribe();
        cx.spawn(async move |cx| {
            while changes.changed().await.is_ok() {
                cx.update(Self::reload)?;
            }
            Ok(())
        });

        let Preferences { theme, density, .. } = preferences.get();
        let Notation { dates, numbers } = databases.notation();
        Self { theme, density, dates, numbers, preferences, databases, messenger }
    }

    /// The thousands separator for the counts that the views format themselves.
    #[computed]
    fn count_separator(&self) -> String {
        self.notation().count_separator().to_string()
    }

    fn notation(&self) -> Notation {
        Notation { dates: self.dates, numbers: self.numbers }
    }

    /// Whether the theme is dark, or `None` if it is to match the system's theme.
    pub(crate) fn is_dark(&self) -> Option<bool> {
        match self.theme {
            Theme::System => None,
            Theme::Light => Some(false),
            Theme::Dark => Some(true),
        }
    }

    /// Reloads the settings, since another window may have changed them. Each field that changes
    /// runs its `save_…` hook here too, which is how this window's pages learn of a new notation.
    fn reload(&mut self) {
        let preferences = self.preferences.get();
        self.theme = preferences.theme;
        self.density = preferences.density;

        let notation = self.databases.notation();
        self.dates = notation.dates;
        self.numbers = notation.numbers;
    }

    fn save_theme_and_density<V>(&mut self, _old: &V, _new: &V, cx: &Cx<Self>) {
        let saved = self.preferences.change(|preferences| {
            preferences.theme = self.theme;
            preferences.density = self.density;
        });
        report_failure(cx, saved);
    }

    fn save_notation<V>(&mut self, _old: &V, _new: &V, cx: &Cx<Self>) {
        let notation = self.notation();
        self.databases.set_notation(notation);
        let saved = self.preferences.change(|preferences| preferences.notation = Some(notation));
        report_failure(cx, saved);
        // Makes this window's pages reload, so that they show their values in the new notation.
        self.messenger.send(DataChanged::unknown());
    }
}
