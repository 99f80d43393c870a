//! The theme, the density, and how numbers and dates are written.

use std::sync::Arc;

use kartei_core::{DateStyle, Notation, NumberStyle};
use kartei_mvvm::{Cx, Messenger, ViewModel, view_model};

use crate::database::OpenDatabases;
use crate::preferences::{Density, Preferences, SharedPreferences, Theme};
use crate::window::DataChanged;

/// How Kartei looks. A change is saved at once, and reaches every window.
#[derive(ViewModel)]
pub(crate) struct Appearance {
    #[observable(two_way, changed = edited)]
    theme: Theme,
    #[observable(two_way, changed = edited)]
    density: Density,
    #[observable(two_way, changed = notation_edited)]
    dates: DateStyle,
    #[observable(two_way, changed = notation_edited)]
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

    /// What separates the thousands in the counts that views write.
    #[computed]
    fn count_separator(&self) -> String {
        self.notation().count_separator().to_string()
    }

    fn notation(&self) -> Notation {
        Notation { dates: self.dates, numbers: self.numbers }
    }

    /// `None` if the theme is to match the system's.
    pub(crate) fn is_dark(&self) -> Option<bool> {
        match self.theme {
            Theme::System => None,
            Theme::Light => Some(false),
            Theme::Dark => Some(true),
        }
    }

    /// Takes up the settings as they are saved, since another window may have changed them.
    fn reload(&mut self) {
        let preferences = self.preferences.get();
        self.theme = preferences.theme;
        self.density = preferences.density;

        let notation = self.databases.notation();
        self.dates = notation.dates;
        self.numbers = notation.numbers;
    }

    fn edited<V>(&mut self, _: &V, _: &V, cx: &Cx<Self>) {
        let saved = self.preferences.change(|preferences| {
            preferences.theme = self.theme;
            preferences.density = self.density;
        });
        // A hook cannot fail, so a task reports the error.
        cx.spawn(async |_| saved);
    }

    fn notation_edited<V>(&mut self, _: &V, _: &V, cx: &Cx<Self>) {
        let notation = self.notation();
        self.databases.set_notation(notation);
        let saved = self.preferences.change(|preferences| preferences.notation = Some(notation));
        cx.spawn(async |_| saved);
        self.messenger.send(DataChanged { is_background: false });
    }
}
