use kartei_mvvm::{Closer, Cx, Dialog, ViewModel, Vm, view_model};

use super::tips::Tips;
use crate::notation::{DateStyle, Notation, NumberStyle};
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
        cx.spawn(async move |cx| {
            while changes.changed().await.is_ok() {
                cx.update(|own| {
                    let now = changes.borrow();
                    (own.theme, own.density, own.dates, own.numbers) =
                        (now.theme, now.density, now.notation.dates, now.notation.numbers);
                })?;
            }
            Ok(())
        });
        Self {
            theme: now.theme,
            density: now.density,
            dates: now.notation.dates,
            numbers: now.notation.numbers,
            window,
        }
    }

    pub(super) fn is_dark(&self) -> Option<bool> {
        (self.theme != Theme::System).then_some(self.theme == Theme::Dark)
    }

    fn edited<V>(&mut self, _: &V, _: &V, cx: &Cx<Self>) {
        let saved = self.window.desk.change_preferences(|preferences| {
            (preferences.theme, preferences.density) = (self.theme, self.density);
            preferences.notation = Notation { dates: self.dates, numbers: self.numbers };
        });
        cx.spawn(async |_| saved);
    }

    fn notation_edited<V>(&mut self, old: &V, new: &V, cx: &Cx<Self>) {
        self.edited(old, new, cx);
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
