//! What a table's page hands on to those of its parts that reach outside the database.

use kartei_core::{Followers, Network};

use crate::grid::CellClipboard;
use crate::input::InputServices;
use crate::window::ExternalNavigation;

/// The page keeps none of these. Each goes to the parts that are named here.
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
