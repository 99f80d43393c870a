//! The services that a workspace uses or passes to its parts.

use std::sync::Arc;

use kartei_core::{Backups, Network};

use crate::grid::CellClipboard;
use crate::input::InputServices;
use crate::preferences::SharedPreferences;
use crate::services::{FilePicker, System};
use crate::window::WindowManager;

/// What the parts of a workspace need beyond their database and their window.
pub(crate) struct WorkspaceServices {
    pub(crate) picker: Arc<dyn FilePicker>,
    pub(crate) system: Arc<dyn System>,
    pub(crate) windows: Arc<dyn WindowManager>,
    pub(crate) clipboard: CellClipboard,
    pub(crate) preferences: SharedPreferences,
    pub(crate) network: Network,
    pub(crate) backups: Backups,
}

impl WorkspaceServices {
    pub(super) fn for_inputs(&self) -> InputServices {
        InputServices::new(self.picker.clone(), self.system.clone())
    }
}
