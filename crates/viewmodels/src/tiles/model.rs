//! Records as a plain sequence of tiles, with a cursor on one of them.

use std::collections::BTreeSet;
use std::ops::Range;

use kartei_core::{FieldId, Query, RecordSyncStatus, RowId, View};
use kartei_mvvm::{ListSource, Result, ViewModel, VirtualList, Vm, view_model};
use serde::{Deserialize, Serialize};
use specta::Type;

use crate::cells::{CellSaver, ShownCells, ShownRecord};
use crate::controls::Cell;
use crate::selection::{CursorTarget, Placement, RecordLayout, RecordSelection, Selected};
use crate::window::DatabaseScope;

/// One tile for each record of the result. How many tiles make a row is up to the view.
#[derive(ViewModel)]
pub(crate) struct Tiles {
    #[observable]
    records: VirtualList<Tile>,
    /// The tile that the keyboard acts on. Null if the current record has no tile.
    #[observable]
    cursor: Option<u32>,
    /// Incremented to make the view scroll the cursor into sight.
    #[observable]
    scroll_requests: u32,
    /// The tile at the other end of the selection from the cursor.
    anchor: u32,
    /// Keyboard moves that were made while the cursor was waiting for a record.
    queued_moves: Vec<QueuedMove>,
    cells: ShownCells,
    /// The fields that the view hid when `cells` was made.
    hidden_fields: BTreeSet<FieldId>,
    selection: Vm<RecordSelection>,
    saver: Vm<CellSaver>,
    scope: DatabaseScope,
}

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
struct Tile {
    /// The record's cell in each field that is shown.
    cells: Vec<Option<Cell>>,
    sync_status: Option<RecordSyncStatus>,
}

#[derive(Clone, Copy, Deserialize, Type)]
#[serde(rename_all = "camelCase")]
enum TileMovement {
    To(u32),
    By(i32),
    First,
    Last,
}

/// The selected tiles, with both ends included.
#[derive(Serialize, Type)]
struct TileRange {
    first: u32,
    last: u32,
}

struct QueuedMove {
    movement: TileMovement,
    extend: bool,
}

#[view_model]
impl Tiles {
    pub(crate) fn new(
        scope: DatabaseScope,
        selection: Vm<RecordSelection>,
        saver: Vm<CellSaver>,
    ) -> Self {
        Self {
            records: VirtualList::default(),
            cursor: None,
            scroll_requests: 0,
            anchor: 0,
            queued_moves: Vec::new(),
            cells: shown_cells(&selection, &saver),
            hidden_fields: BTreeSet::new(),
            selection,
            saver,
            scope,
        }
    }

    #[computed]
    fn selected(&self) -> Option<TileRange> {
        let cursor = self.cursor?;
        Some(TileRange { first: cursor.min(self.anchor), last: cursor.max(self.anchor) })
    }

    /// Moves the cursor. With `extend`, extends the selection to the new tile.
    #[command]
    fn move_cursor(&mut self, movement: TileMovement, extend: bool) {
        self.scope.window.activity.record();
        let is_click = matches!(movement, TileMovement::To(_));
        if !is_click && self.selection.read(RecordSelection::is_waiting) {
            self.queued_moves.push(QueuedMove { movement, extend });
            return;
        }
        self.queued_moves.clear();

        let tile = match (movement, self.cursor) {
            (TileMovement::To(tile), _) => tile,
            // A hidden cursor comes back on the first tile.
            (_, None) | (TileMovement::First, _) => 0,
            (TileMovement::By(step), Some(cursor)) => cursor.saturating_add_signed(step),
            (TileMovement::Last, _) => u32::MAX,
        };
        self.put_cursor(tile, extend);
        self.scroll_requests += 1;
    }

    #[command]
    fn select_all(&mut self) {
        self.scope.window.activity.record();
        self.queued_moves.clear();
        // Select from the last tile to the first, so that the cursor ends at the top.
        self.put_cursor(u32::MAX, false);
        self.put_cursor(0, true);
    }

    pub(super) fn cells(&self) -> &ShownCells {
        &self.cells
    }

    /// Puts the cursor on `tile`, clamped to the last tile, and updates the shared selection. With
    /// `extend`, selects from the anchor to that tile.
    fn put_cursor(&mut self, tile: u32, extend: bool) {
        let rows = &self.cells.query_result.selection.rows;
        let Some(last_tile) = (rows.len() as u32).checked_sub(1) else {
            self.cursor = None;
            self.selection.update(|selection| selection.set_current(None));
            return;
        };

        let tile = tile.min(last_tile);
        let keeps_anchor = extend && self.cursor.is_some();
        self.anchor = if keeps_anchor { self.anchor.min(last_tile) } else { tile };
        self.cursor = Some(tile);

        let places = tile.min(self.anchor) as usize..tile.max(self.anchor) as usize + 1;
        self.selection.update(|selection| {
            selection.set_current(Some(rows[tile as usize]));
            selection.select(Selected { places: Vec::from([places]), ..Selected::default() });
        });
    }
}

impl RecordLayout for Tiles {
    fn query_for(&self, view: &View) -> Query {
        Query { group: None, totals: Vec::new(), ..view.query.clone() }
    }

    fn show(&mut self, placement: Placement) -> Result<()> {
        self.reload()?;

        let previous_cursor = self.cursor;
        let tile = match placement.target {
            CursorTarget::Place(place) => place as u32,
            CursorTarget::Start => 0,
            CursorTarget::SameLine => previous_cursor.unwrap_or(0),
            CursorTarget::Hidden => {
                self.cursor = None;
                if placement.is_new_query || previous_cursor.is_some() {
                    self.scroll_requests += 1;
                }
                return Ok(());
            }
        };
        // The selection is kept only if the cursor's record has not moved.
        let keeps_selection = previous_cursor == Some(tile);
        self.put_cursor(tile, keeps_selection);
        if placement.is_new_query || self.cursor != previous_cursor {
            self.scroll_requests += 1;
        }

        for QueuedMove { movement, extend } in std::mem::take(&mut self.queued_moves) {
            self.move_cursor(movement, extend);
        }
        Ok(())
    }

    fn reload(&mut self) -> Result<()> {
        self.cells = shown_cells(&self.selection, &self.saver);
        self.hidden_fields = self.selection.read(|selection| selection.view().hidden.clone());
        self.records = VirtualList::new(TileSource(self.cells.clone()));
        Ok(())
    }

    fn apply_view_change(&mut self) -> bool {
        self.selection.read(|selection| selection.view().hidden != self.hidden_fields)
    }

    fn move_to_record(&mut self, row: RowId) -> bool {
        let Some(place) = self.cells.query_result.place_of(row) else { return false };
        self.move_cursor(TileMovement::To(place as u32), false);
        true
    }

    fn hide_cursor(&mut self) {
        self.cursor = None;
    }

    fn waiting_stopped(&mut self) {
        self.queued_moves.clear();
    }
}

fn shown_cells(selection: &Vm<RecordSelection>, saver: &Vm<CellSaver>) -> ShownCells {
    let unsaved = saver.read(|saver| saver.unsaved().to_vec());
    selection.read(|selection| ShownCells::new(selection.query_result(), selection.view(), unsaved))
}

/// Reads the records that the view has scrolled to.
struct TileSource(ShownCells);

impl ListSource<Tile> for TileSource {
    fn count(&self) -> usize {
        self.0.query_result.selection.rows.len()
    }

    fn items(&self, places: Range<usize>) -> Result<Vec<Tile>> {
        let Self(cells) = self;
        let records = cells.read_records(&cells.query_result.selection.rows[places])?;
        let tiles = records.into_iter().map(|ShownRecord { record, sync_status }| Tile {
            cells: cells.of_record(&record),
            sync_status,
        });
        Ok(tiles.collect())
    }
}
