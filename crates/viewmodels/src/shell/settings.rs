use kartei_core::{DateStyle, Notation, NumberStyle};
use kartei_mvvm::{Closer, Cx, Dialog, ViewModel, Vm, view_model};

use super::tips::Tips;
use crate::preferences::{Density, Theme};
use crate::services::WindowServices;
use crate::workspace::DataChanged;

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
    window: WindowServices,
}

#[view_model]
impl Appearance {
    pub(super) fn new(cx: &Cx<Self>, window: WindowServices) -> Self {
        let mut changes = window.desk.preferences();
        let now = changes.borrow().clone();
        let Notation { dates, numbers } = window.desk.notation();
        cx.spawn(async move |cx| {
            while changes.changed().await.is_ok() {
                let now = changes.borrow().clone();
                cx.update(|own| {
                    own.theme = now.theme;
                    own.density = now.density;
                    Notation { dates: own.dates, numbers: own.numbers } =
                        own.window.desk.notation();
                })?;
            }
            Ok(())
        });
        Self { theme: now.theme, density: now.density, dates, numbers, window }
    }

    /// What separates the thousands in the counts that views write.
    #[computed]
    fn count_separator(&self) -> String {
        self.notation().count_separator().to_string()
    }

    fn notation(&self) -> Notation {
        Notation { dates: self.dates, numbers: self.numbers }
    }

    pub(super) fn is_dark(&self) -> Option<bool> {
        (self.theme != Theme::System).then_some(self.theme == Theme::Dark)
    }

    fn edited<V>(&mut self, _: &V, _: &V, cx: &Cx<Self>) {
        let saved = self.window.desk.change_preferences(|preferences| {
            (preferences.theme, preferences.density) = (self.theme, self.density);
        });
        cx.spawn(async |_| saved);
    }

    fn notation_edited<V>(&mut self, _: &V, _: &V, cx: &Cx<Self>) {
        let saved = self.window.desk.set_notation(self.notation());
        cx.spawn(async |_| saved);
        self.window.messenger.send(DataChanged { is_background: false });
    }
}

/// The page of settings.
#[derive(ViewModel)]
pub(crate) struct SettingsPage {
    #[observable]
    pub(super) appearance: Vm<Appearance>,
    #[observable]
    pub(super) tips: Vm<Tips>,
    #[observable]
    pub(super) log_folder: String,
    pub(super) closer: Closer<()>,
}

#[view_model]
impl SettingsPage {
    #[computed]
    fn version(&self) -> &str {
        env!("CARGO_PKG_VERSION")
    }

    #[command]
    fn close(&mut self) {
        self.closer.cancel();
    }
}

impl Dialog for SettingsPage {
    type Result = ();
}
