//! The gallery layout.

use kartei_mvvm::{ViewModel, Vm, view_model};

use super::model::Tiles;
use super::plan::TilePlan;

/// Each record as a card, with as many cards in a row as fit.
#[derive(ViewModel)]
pub(crate) struct Gallery {
    #[observable]
    pub(crate) tiles: Vm<Tiles>,
}

#[view_model]
impl Gallery {
    /// The columns that make up a card.
    #[computed]
    fn card(&self) -> TilePlan {
        self.tiles.read(|tiles| TilePlan::new(tiles.cells()))
    }

    /// The name of each column's field. A card uses the names to label its details.
    #[computed]
    fn field_names(&self) -> Vec<String> {
        self.tiles.read(|tiles| tiles.cells().fields().map(|field| field.name.clone()).collect())
    }
}
