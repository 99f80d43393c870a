//! The services outside the database that a table's page passes on to its parts.

use kartei_core::{Followers, Network};

use crate::grid::CellClipboard;
use crate::input::InputServices;
use crate::window::ExternalNavigation;

/// The page does not store these services. It passes each one to the parts named below.
pub(crate) struct TableServices {
    /// For the grid's editor and the record pane.
    pub(crate) inputs: InputServices,
    /// For the commands on a range of cells.
    pub(crate) clipboard: CellClipboard,
    /// For the commands on records.
    pub(crate) external: ExternalNavigation,
    /// For the bar of a live table.
    pub(crate) followers: Followers,
    /// For the bar of a live table.
    pub(crate) network: Network,
}
