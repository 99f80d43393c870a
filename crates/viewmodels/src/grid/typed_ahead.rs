//! Queues the keys that are typed while the cursor waits for a record that is being added. They are
//! replayed in order once the record is listed.

use std::collections::VecDeque;

use kartei_core::{FieldId, RowId};
use tokio::sync::watch;

use super::cursor::Movement;

/// A user action in the grid, queued to be replayed later.
pub(super) enum Keystroke {
    /// All that was typed into one cell.
    Text(String),
    Move {
        movement: Movement,
        extend: bool,
    },
    /// A click. It identifies the cell by ids, because the new record may shift the lines.
    Click {
        row: RowId,
        field: FieldId,
        extend: bool,
    },
    /// F2, which opens the editor.
    Begin,
    /// Enter or Space on a cell that is not being edited.
    Activate,
    /// The command that adds a record.
    NewRecord,
}

/// The queue of keystrokes, the oldest first. Clones share the queue.
#[derive(Clone, Default)]
pub(super) struct TypedAhead(watch::Sender<VecDeque<Keystroke>>);

impl TypedAhead {
    pub(super) fn push(&self, keystroke: Keystroke) {
        self.0.send_modify(|queue| queue.push_back(keystroke));
    }

    /// Puts a keystroke at the front of the queue.
    pub(super) fn put_back(&self, keystroke: Keystroke) {
        self.0.send_modify(|queue| queue.push_front(keystroke));
    }

    pub(super) fn pop(&self) -> Option<Keystroke> {
        let mut first = None;
        self.0.send_modify(|queue| first = queue.pop_front());
        first
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.borrow().is_empty()
    }

    /// Empties the queue, and returns the texts that were in it.
    pub(super) fn take_texts(&self) -> Vec<String> {
        let mut texts = Vec::new();
        for keystroke in self.0.send_replace(VecDeque::new()) {
            if let Keystroke::Text(text) = keystroke {
                texts.push(text);
            }
        }
        texts
    }

    pub(super) async fn until_empty(&self) {
        // Waiting fails only when all senders are gone, and `self` is one.
        self.0.subscribe().wait_for(VecDeque::is_empty).await.ok();
    }
}
