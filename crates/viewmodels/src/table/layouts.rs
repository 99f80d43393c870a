//! The list of layouts. No other Rust file of the view-models names them all.
//!
//! To add a layout, write a view-model that implements
//! [`RecordLayout`](crate::selection::RecordLayout), add a variant to core's `Layout`, and add the
//! layout to each item of this file.

use kartei_core::Layout;
use kartei_mvvm::{Cx, ViewModel, Vm};
use serde::Serialize;
use specta::Type;

use crate::cells::CellSaver;
use crate::grid::Grid;
use crate::selection::{LayoutHandle, RecordSelection};
use crate::tiles::{Gallery, List, Tiles};
use crate::window::DatabaseScope;

/// The layouts, in the order of the View menu.
pub(crate) const LAYOUTS: [Layout; 3] = [Layout::Grid, Layout::List, Layout::Gallery];

/// A layout's menu entry and capabilities.
pub(crate) struct LayoutInfo {
    /// The id of the layout's action, and the name of its icon.
    pub(crate) id: &'static str,
    pub(crate) label: &'static str,
    pub(crate) shortcut: &'static str,
    /// Whether the layout draws groups.
    pub(crate) can_group: bool,
    /// Whether the current record's form is a part of the layout, and cannot be closed.
    pub(crate) always_shows_form: bool,
}

/// The view-model of the layout that a page shows. The view picks its component by the type.
#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
pub(super) enum LayoutModel {
    Grid(Vm<Grid>),
    List(Vm<List>),
    Gallery(Vm<Gallery>),
}

/// The parts of a page that its layouts need.
pub(super) struct LayoutParts<'a> {
    pub(super) scope: &'a DatabaseScope,
    pub(super) selection: &'a Vm<RecordSelection>,
    pub(super) saver: &'a Vm<CellSaver>,
    /// A page reuses one grid, so that the grid remembers its cursor's column and its open details.
    pub(super) grid: &'a Vm<Grid>,
}

impl LayoutInfo {
    pub(crate) fn of(layout: Layout) -> Self {
        match layout {
            Layout::Grid => Self {
                id: "grid",
                label: "Grid",
                shortcut: "Mod+1",
                can_group: true,
                always_shows_form: false,
            },
            Layout::List => Self {
                id: "list",
                label: "List",
                shortcut: "Mod+2",
                can_group: false,
                always_shows_form: true,
            },
            Layout::Gallery => Self {
                id: "gallery",
                label: "Gallery",
                shortcut: "Mod+3",
                can_group: false,
                always_shows_form: false,
            },
        }
    }
}

impl LayoutModel {
    pub(super) fn new<Page: ViewModel>(cx: &Cx<Page>, layout: Layout, parts: LayoutParts) -> Self {
        let LayoutParts { scope, selection, saver, grid } = parts;
        let new_tiles =
            || cx.create(|_| Tiles::new(scope.clone(), selection.clone(), saver.clone()));
        match layout {
            Layout::Grid => Self::Grid(grid.clone()),
            Layout::List => Self::List(cx.create(|_| List { tiles: new_tiles() })),
            Layout::Gallery => Self::Gallery(cx.create(|_| Gallery { tiles: new_tiles() })),
        }
    }

    /// Returns a handle to the view-model that implements `RecordLayout`.
    pub(super) fn handle(&self) -> LayoutHandle {
        match self {
            Self::Grid(grid) => LayoutHandle::new(grid),
            Self::List(list) => list.read(|list| LayoutHandle::new(&list.tiles)),
            Self::Gallery(gallery) => gallery.read(|gallery| LayoutHandle::new(&gallery.tiles)),
        }
    }
}
