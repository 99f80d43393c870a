//! Which fields serve as a tile's title, image and details.

use kartei_core::CellShape;
use serde::Serialize;
use specta::Type;

use crate::cells::ShownCells;

const MAX_DETAILS: usize = 4;

/// The parts of a tile, each as an index into the tile's cells.
#[derive(Serialize, Type)]
pub(super) struct TilePlan {
    title: u32,
    image: Option<u32>,
    details: Vec<u32>,
}

impl TilePlan {
    /// Uses the first image field as the image. Of the fields that are not images, the first is the
    /// title and the next few are the details.
    pub(super) fn new(cells: &ShownCells) -> Self {
        let mut image = None;
        let mut other_columns = Vec::new();
        for (column, field) in (0..).zip(cells.fields()) {
            if field.kind().presentation().cell != CellShape::Image {
                other_columns.push(column);
            } else if image.is_none() {
                image = Some(column);
            }
        }

        let title = other_columns.first().copied().unwrap_or(0);
        let details = other_columns.into_iter().skip(1).take(MAX_DETAILS).collect();
        Self { title, image, details }
    }
}
