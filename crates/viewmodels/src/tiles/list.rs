//! The list layout.

use kartei_mvvm::{ViewModel, Vm, view_model};

use super::model::Tiles;
use super::plan::TilePlan;

/// Each record as an entry in one column, with the form of the current record beside them.
#[derive(ViewModel)]
pub(crate) struct List {
    #[observable]
    pub(crate) tiles: Vm<Tiles>,
}

#[view_model]
impl List {
    /// The columns that make up an entry.
    #[computed]
    fn entry(&self) -> TilePlan {
        self.tiles.read(|tiles| TilePlan::new(tiles.cells()))
    }
}
