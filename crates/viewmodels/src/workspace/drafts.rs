//! Keeps a window's unsaved input in the database, in case the app ends without asking.

use kartei_core::Draft;
use kartei_mvvm::{Cx, Vm};

use super::model::Workspace;
use crate::cells::CellSaver;
use crate::grid::{Editor, Grid};
use crate::record::Form;

impl Workspace {
    /// Stores the drafts soon after each change, and removes them at once when none are left.
    pub(super) fn watch_drafts(cx: &Cx<Self>) {
        let workspace = cx.clone();
        cx.observe(
            |cx| cx.read(Self::drafts),
            move |drafts| {
                let command =
                    if drafts.is_empty() { Self::KEEP_DRAFTS } else { Self::KEEP_DRAFTS_SOON };
                workspace.execute(command, ());
            },
        );
    }

    /// Saves the cell that is being typed, and stores all other input as drafts, without asking.
    pub(crate) async fn save_for_shutdown(workspace: &Vm<Self>) {
        workspace.read(Self::keep_drafts);
        if let Some(grid) = workspace.read(Self::grid) {
            Editor::finish(&grid.read(Grid::editor)).await;
            // If the cell's value was refused, it is one more draft.
            workspace.read(Self::keep_drafts);
        }
    }

    /// The changes in the open form, and the grid's values that could not be saved.
    pub(super) fn drafts(&self) -> Vec<Draft> {
        let mut drafts = Vec::new();
        if let Some(form) = self.form()
            && let Some(draft) = form.read(Form::draft)
        {
            drafts.push(draft);
        }
        if let Some(grid) = self.grid() {
            drafts.extend(grid.read(Grid::saver).read(CellSaver::drafts));
        }
        drafts
    }
}
