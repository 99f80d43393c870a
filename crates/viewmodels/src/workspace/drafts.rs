//! Stores a window's unsaved input in the database, in case the app exits without asking.

use kartei_core::Draft;
use kartei_mvvm::{Cx, Vm};

use super::model::Workspace;
use crate::cells::CellSaver;
use crate::record::Form;
use crate::selection::RecordSelection;

impl Workspace {
    /// Stores the drafts soon after each change, and removes them at once when none are left.
    pub(super) fn watch_drafts(cx: &Cx<Self>) {
        let workspace = cx.clone();
        cx.observe(
            |cx| cx.read(Self::drafts),
            move |drafts| {
                let command =
                    if drafts.is_empty() { Self::STORE_DRAFTS } else { Self::STORE_DRAFTS_SOON };
                workspace.execute(command, ());
            },
        );
    }

    /// Saves the cell that is being typed, and stores all other input as drafts, without asking.
    pub(crate) async fn save_for_shutdown(workspace: &Vm<Self>) {
        // Store the drafts first, because the system may end the app during the waits below.
        workspace.read(Self::store_drafts);

        let Some(page) = workspace.read(Self::table_page) else { return };
        let selection = page.read(|page| page.selection.clone());
        let saver = page.read(|page| page.saver.clone());
        RecordSelection::finish_typing(&selection).await;
        CellSaver::wait_for_saves(&saver).await;

        // Store the drafts again, because a refused cell value becomes a draft too.
        workspace.read(Self::store_drafts);
    }

    /// The changes in the open form, and the values typed into cells that could not be saved.
    pub(super) fn drafts(&self) -> Vec<Draft> {
        let mut drafts = Vec::new();
        if let Some(form) = self.form()
            && let Some(draft) = form.read(Form::draft)
        {
            drafts.push(draft);
        }
        if let Some(page) = self.table_page() {
            let saver = page.read(|page| page.saver.clone());
            drafts.extend(saver.read(CellSaver::drafts));
        }
        drafts
    }
}
