//! Virtual, paged and observable lists.

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use kartei_mvvm::testing::TestHost;
use kartei_mvvm::{
    ListSource, ObservableList, PageTurn, PagedList, Result, ViewModel, VirtualList, view_model,
};
use serde_json::json;

use crate::take_changes;

/// A source whose items are their own indexes. It counts how many items have been read.
struct Numbers {
    count: usize,
    read: Arc<AtomicUsize>,
}

impl ListSource<u32> for Numbers {
    fn count(&self) -> usize {
        self.count
    }

    fn items(&self, range: Range<usize>) -> Result<Vec<u32>> {
        self.read.fetch_add(range.len(), Ordering::Relaxed);
        Ok(range.map(|index| index as u32).collect())
    }
}

#[derive(ViewModel)]
struct Browser {
    #[observable]
    rows: VirtualList<u32>,
}

#[view_model]
impl Browser {}

#[tokio::test]
async fn a_virtual_list_reads_and_sends_only_what_a_view_lacks() {
    let host = TestHost::new();
    let read = Arc::new(AtomicUsize::new(0));
    let browser = host.create(|_| Browser {
        rows: VirtualList::new(Numbers { count: 1_000_000, read: read.clone() }),
    });
    let view = host.bind(&browser);
    assert_eq!(view.get("rows"), json!({"count": 1_000_000, "items": []}));

    view.show("rows", 10..13);
    view.show("rows", 12..15);
    view.show("rows", 11..14);
    view.show("rows", 999_999..1_000_050);

    let expected = ["[10, 11, 12]", "[13, 14]", "[11]", "[999999]"]
        .map(|items| [format!("rows {items} of 1000000")]);
    assert_eq!(take_changes(&view), expected);
    assert_eq!(read.load(Ordering::Relaxed), 7);

    view.show("rows", 0..u32::MAX);
    assert_eq!(view.get("rows.items").as_array().unwrap().len(), 2_000);
}

#[tokio::test]
async fn each_view_keeps_its_own_window_across_sources() {
    let host = TestHost::new();
    let browser = host.create(|_| Browser { rows: VirtualList::new(vec![0, 1, 2, 3]) });
    let top = host.bind(&browser);
    let bottom = host.bind(&browser);
    top.show("rows", 0..2);
    bottom.show("rows", 2..4);
    top.take_patches();

    browser.update(|browser| browser.rows = VirtualList::new(vec![0, 7, 8]));

    assert_eq!(take_changes(&top), [["rows [1] of 3"]]);
    assert_eq!(bottom.get("rows"), json!({"count": 3, "items": [8]}));
}

#[test]
fn a_paged_list_stays_within_its_pages() {
    let size = |size| NonZeroU32::new(size).unwrap();
    let mut list = PagedList::new((1..=7).collect::<Vec<u32>>(), size(3)).unwrap();
    let steps: [(PageTurn, u32, &[u32]); 7] = [
        (PageTurn::Previous, 1, &[1, 2, 3]),
        (PageTurn::Next, 2, &[4, 5, 6]),
        (PageTurn::Size(size(2)), 2, &[3, 4]),
        (PageTurn::To(99), 4, &[7]),
        (PageTurn::Next, 4, &[7]),
        (PageTurn::First, 1, &[1, 2]),
        (PageTurn::Last, 4, &[7]),
    ];
    for (turn, page, items) in steps {
        list.turn(turn).unwrap();
        assert_eq!((list.page(), list.items()), (page, items), "{turn:?}");
    }

    list.set_source(vec![1, 2, 3]).unwrap();
    assert_eq!(json!(list), json!({"items": [3], "page": 2, "pageCount": 2, "pageSize": 2}));
    list.set_source(Vec::new()).unwrap();
    assert_eq!((list.page(), list.page_count()), (0, 0));
}

#[derive(ViewModel)]
struct Shelf {
    #[observable]
    items: ObservableList<u32>,
}

#[view_model]
impl Shelf {}

#[tokio::test]
async fn an_observable_list_sends_what_was_done_and_a_range_as_one_change() {
    let host = TestHost::new();
    let shelf = host.create(|_| Shelf { items: (0..10_000).collect() });
    let view = host.bind(&shelf);
    let check = |change: fn(&mut ObservableList<u32>), expected: &[&str]| {
        shelf.update(|shelf| change(&mut shelf.items));
        assert_eq!(take_changes(&view).concat(), expected);
        assert_eq!(view.get("items"), shelf.read(|shelf| json!(*shelf.items)));
    };

    check(
        |items| items.extend([1, 2, 3]),
        &["items [Insert { at: 10000, count: 3 }] with 3 items"],
    );
    check(
        |items| items.retain(|item| !(5..900).contains(item)),
        &["items [Remove { at: 5, count: 895 }] with 0 items"],
    );
    check(|items| items.move_item(0, 7), &["items [Move { from: 0, to: 7 }] with 0 items"]);
    check(|items| *items.get_mut(9).unwrap() = 0, &["items [] with 1 items"]);
    check(|items| *items.get_mut(9).unwrap() = 0, &[]);

    let more_edits_than_the_journal_keeps = |items: &mut ObservableList<u32>| {
        for _ in 0..5_000 {
            *items.get_mut(3).unwrap() += 1;
        }
    };
    check(more_edits_than_the_journal_keeps, &["items [] with 1 items"]);
}
