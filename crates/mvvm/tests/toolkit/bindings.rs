//! The generated TypeScript.

use kartei_mvvm::{
    Cx, PageTurn, PagedList, Result, ViewModel, VirtualList, Vm, typescript_bindings, view_model,
};

#[derive(serde::Serialize, specta::Type)]
struct Slot {
    folder: Option<Vm<Folder>>,
}

/// A tree.
#[derive(ViewModel)]
struct Folder {
    /// What people call it.
    #[observable(two_way)]
    display_name: String,
    #[observable]
    slots: VirtualList<Slot>,
    #[observable]
    pages: PagedList<String>,
}

#[view_model]
impl Folder {
    #[computed]
    fn title(&self) -> &str {
        &self.display_name
    }

    #[command]
    fn turn(&mut self, page_turn: PageTurn) -> Result<u32> {
        self.pages.turn(page_turn)?;
        Ok(self.pages.page())
    }

    #[command(internal)]
    async fn scan(_cx: Cx<Self>) {}
}

#[test]
fn bindings_describe_members_and_all_that_they_refer_to() {
    let bindings = typescript_bindings::<Vm<Folder>>().unwrap();

    let interface = "
/** A tree. */
export interface Folder extends mvvm.ViewModel<\"Folder\"> {
\t/** What people call it. */
\tdisplayName: string;
\treadonly slots: mvvm.VirtualList<Slot>;
\treadonly pages: PagedList<string>;
\treadonly title: string;
\treadonly turn: mvvm.Command<[pageTurn: PageTurn], number>;
\treadonly scan: mvvm.CommandStatus;
}
";
    assert!(bindings.ends_with(interface), "{bindings}");
    for expected in [
        "export type Slot = {\n\tfolder: Folder | null,",
        "export type PageTurn =",
        "export type PagedList<T> =",
    ] {
        assert!(bindings.contains(expected), "{expected} is not in {bindings}");
    }
}
