//! The hints for new users, and which of them have been dismissed.

use kartei_mvvm::{Cx, Result, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

use crate::preferences::SharedPreferences;

const TIPS: [Tip; 3] = [
    Tip {
        id: "undo",
        title: "Just type",
        text: "Each edit is saved at once. Undo takes it back, even after a restart.",
        shortcut: Some("Mod+Z"),
    },
    Tip {
        id: "fields",
        title: "Fields can do more",
        text: "A header’s menu gives a field a type and rules, or links it to another table.",
        shortcut: None,
    },
    Tip {
        id: "palette",
        title: "Find anything",
        text: "Every command, table and view is in the palette.",
        shortcut: Some("Mod+K"),
    },
];

/// A few things that a new user would not guess. Each stays away once it is dismissed.
#[derive(ViewModel)]
pub(crate) struct Tips {
    preferences: SharedPreferences,
}

#[derive(Clone, Copy, Serialize, Type)]
struct Tip {
    id: &'static str,
    title: &'static str,
    text: &'static str,
    shortcut: Option<&'static str>,
}

#[view_model]
impl Tips {
    pub(crate) fn new(cx: &Cx<Self>, preferences: SharedPreferences) -> Self {
        let mut changes = preferences.subscribe();
        cx.spawn(async move |cx| {
            while changes.changed().await.is_ok() {
                cx.update(|_| ())?;
            }
            Ok(())
        });
        Self { preferences }
    }

    /// The first is the one to show.
    #[computed]
    fn waiting(&self) -> Vec<Tip> {
        let dismissed = self.preferences.get().dismissed_tips;
        TIPS.into_iter().filter(|tip| !dismissed.contains(tip.id)).collect()
    }

    #[command]
    fn dismiss(&mut self, all: bool) -> Result<()> {
        let ids = self
            .waiting()
            .into_iter()
            .take(if all { TIPS.len() } else { 1 })
            .map(|tip| tip.id.to_owned());
        self.preferences.change(|preferences| preferences.dismissed_tips.extend(ids))
    }

    #[command(can_execute = has_dismissed)]
    fn restore(&mut self) -> Result<()> {
        self.preferences.change(|preferences| preferences.dismissed_tips.clear())
    }

    fn has_dismissed(&self) -> bool {
        self.waiting().len() < TIPS.len()
    }
}
