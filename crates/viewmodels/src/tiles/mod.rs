//! The layouts that draw each record as a tile of one size: the list and the gallery.
//!
//! - `list`, `gallery`: the two layouts. Each says which fields make up its tiles.
//! - `model`: the [`Tiles`] that both are built on, with the records and the cursor.
//! - `plan`: which fields serve as a tile's title, image and details.

mod gallery;
mod list;
mod model;
mod plan;

pub(crate) use gallery::Gallery;
pub(crate) use list::List;
pub(crate) use model::Tiles;
