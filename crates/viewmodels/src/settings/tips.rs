//! The hints for new users, and which of them have been dismissed.

use std::collections::BTreeSet;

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

/// A few things that a new user would not guess. A dismissed tip is hidden in every window.
#[derive(ViewModel)]
pub(crate) struct Tips {
    /// The tips that have not been dismissed. The view shows the first of them.
    #[observable]
    waiting: Vec<Tip>,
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
                cx.update(Self::reload)?;
            }
            Ok(())
        });

        let mut tips = Self { waiting: Vec::new(), preferences };
        tips.reload();
        tips
    }

    /// Dismisses the tip that is shown.
    #[command]
    fn dismiss(&mut self) -> Result<()> {
        let Some(shown) = self.waiting.first() else { return Ok(()) };
        let id = shown.id.to_owned();
        self.change_dismissed(|dismissed| {
            dismissed.insert(id);
        })
    }

    #[command]
    fn dismiss_all(&mut self) -> Result<()> {
        let all_ids = TIPS.map(|tip| tip.id.to_owned());
        self.change_dismissed(|dismissed| dismissed.extend(all_ids))
    }

    /// Brings back all tips that have been dismissed.
    #[command(can_execute = has_dismissed)]
    fn restore(&mut self) -> Result<()> {
        self.change_dismissed(BTreeSet::clear)
    }

    fn has_dismissed(&self) -> bool {
        self.waiting.len() < TIPS.len()
    }

    /// Changes the ids of the dismissed tips. The change shows even if it cannot be saved.
    fn change_dismissed(&mut self, change: impl FnOnce(&mut BTreeSet<String>)) -> Result<()> {
        let saved = self.preferences.change(|preferences| change(&mut preferences.dismissed_tips));
        self.reload();
        saved
    }

    fn reload(&mut self) {
        let dismissed = self.preferences.get().dismissed_tips;
        self.waiting = TIPS.into_iter().filter(|tip| !dismissed.contains(tip.id)).collect();
    }
}
