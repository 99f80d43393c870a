//! Finds the view-models whose commands the actions run.

use kartei_mvvm::{Cx, Navigator};

use super::model::Actions;
use crate::arrangement::{Arrangement, ViewSaver};
use crate::field::FieldCommands;
use crate::grid::{Editor, Grid, RangeCommands};
use crate::live::SourceBar;
use crate::record::{RecordCommands, RecordPane};
use crate::routes::AppRoute;
use crate::shell::model::Shell;
use crate::shell::updates::Updates;
use crate::sync::SyncStatus;
use crate::table::TablePage;
use crate::workspace::{Sidebar, TabStrip, Workspace};

/// The view-models that a window has at the moment. The actions of a missing view-model are
/// disabled, so the default disables all actions.
#[derive(Default)]
pub(super) struct Targets {
    // Every window has these.
    pub(super) shell: Option<Cx<Shell>>,
    pub(super) actions: Option<Cx<Actions>>,
    pub(super) navigator: Option<Cx<Navigator<AppRoute>>>,
    pub(super) updates: Option<Cx<Updates>>,

    // A window with an open database has these.
    pub(super) workspace: Option<Cx<Workspace>>,
    pub(super) sidebar: Option<Cx<Sidebar>>,
    pub(super) tabs: Option<Cx<TabStrip>>,
    pub(super) sync: Option<Cx<SyncStatus>>,

    // A window that shows a table has these.
    pub(super) arrangement: Option<Cx<Arrangement>>,
    pub(super) view_saver: Option<Cx<ViewSaver>>,
    pub(super) fields: Option<Cx<FieldCommands>>,
    pub(super) records: Option<Cx<RecordCommands>>,
    pub(super) range: Option<Cx<RangeCommands>>,
    pub(super) editor: Option<Cx<Editor>>,
    pub(super) pane: Option<Cx<RecordPane>>,
    pub(super) source: Option<Cx<SourceBar>>,
}

impl Targets {
    /// Collects the window's current view-models. All targets are `None` once the window has
    /// closed.
    pub(super) fn find(shell: &Cx<Shell>) -> Self {
        let mut targets = Self::default();
        if shell.read(|shell| targets.add_parts_of_shell(shell)).is_ok() {
            targets.shell = Some(shell.clone());
        }
        targets
    }

    fn add_parts_of_shell(&mut self, shell: &Shell) {
        self.actions = Some(shell.actions.cx());
        self.navigator = Some(shell.navigator.cx());
        self.updates = Some(shell.updates.cx());

        if let Some(workspace) = shell.workspace() {
            self.workspace = Some(workspace.cx());
            workspace.read(|workspace| self.add_parts_of_workspace(workspace));
        }
    }

    fn add_parts_of_workspace(&mut self, workspace: &Workspace) {
        self.sidebar = Some(workspace.sidebar.cx());
        self.tabs = Some(workspace.tabs.cx());
        self.sync = Some(workspace.sync.cx());

        if let Some(page) = workspace.table_page() {
            page.read(|page| self.add_parts_of_table_page(page));
        }
    }

    fn add_parts_of_table_page(&mut self, page: &TablePage) {
        self.arrangement = Some(page.arrangement.cx());
        self.view_saver = Some(page.view_saver.cx());
        self.fields = Some(page.fields.cx());
        self.records = Some(page.records.cx());
        self.range = Some(page.range.cx());
        self.editor = Some(page.grid.read(Grid::editor).cx());
        self.pane = Some(page.pane.cx());
        self.source = Some(page.source.cx());
    }
}
