//! View-models as Rust structs, bound to a web UI through generated, typed proxies.
//!
//! ```
//! use kartei_mvvm::{Cx, Host, Result, ViewModel, view_model};
//!
//! #[derive(ViewModel, Default)]
//! struct Signup {
//!     #[observable(two_way)]
//!     email: String,
//!     #[observable]
//!     greeting: Option<String>,
//! }
//!
//! #[view_model]
//! impl Signup {
//!     #[computed]
//!     fn is_valid(&self) -> bool {
//!         self.email.contains('@')
//!     }
//!
//!     #[command(can_execute = is_valid)]
//!     async fn submit(cx: Cx<Self>) -> Result<()> {
//!         let email = cx.read(|form| form.email.clone())?;
//!         cx.update(|form| form.greeting = Some(format!("Welcome, {email}")))?;
//!         Ok(())
//!     }
//! }
//!
//! # #[tokio::main] async fn main() {
//! let host = Host::new(tokio::runtime::Handle::current());
//! let signup = host.create(|_| Signup::default());
//! signup.update(|form| form.email = "ada@example.com".into());
//! assert!(signup.execute(Signup::SUBMIT, ()).await.is_done());
//! # }
//! ```
//!
//! Fields are assigned like any others. The toolkit compares them with the values last sent to each
//! view, so you need no change notifications and no lists of dependencies.

// How the source fits together:
//
// - The macros describe each view-model type as a `Class` (`class.rs`). Its members come from
//   `property/`, `command/`, `list/`, `validation/` and `dirty_tracking.rs`.
// - Each view-model lives in a `Node` (`node.rs`), behind the handles `Vm` (`vm.rs`) and `Cx`
//   (`cx.rs`). The `Host` (`host.rs`) lets one thread at a time use the nodes.
// - `watch.rs` notes which view-models have changed. `bridge/` reads them through `any_node.rs`,
//   and sends the differences to the view. `bindings.rs` generates the view's TypeScript types.
// - `dialog/`, `messenger/`, `navigation/` and `window.rs` are services built on the above.
// - `testing/` runs all of this without a window.

#![deny(missing_docs)]

// The macros expand to paths that start with `::kartei_mvvm`, which must also work in this crate.
extern crate self as kartei_mvvm;

mod any_node;
mod bindings;
pub mod bridge;
mod class;
mod collector;
mod command;
mod cx;
mod dialog;
mod dirty_tracking;
mod error;
mod host;
mod list;
mod messenger;
mod navigation;
mod node;
mod property;
#[cfg(feature = "testing")]
pub mod testing;
mod validation;
mod vm;
mod watch;
mod window;

pub use bindings::typescript_bindings;
pub use class::ViewModel;
pub use command::{Command, Execution, Outcome, Presentation, Refusal};
pub use cx::Cx;
pub use dialog::{Closer, Dialog, DialogSet, Dialogs, NoDialog, Prompt, Question, Toast, Toasts};
pub use dirty_tracking::{Baseline, TrackChanges};
pub use error::{Cancelled, Error, Failure, Result};
pub use host::Host;
pub use kartei_mvvm_macros::{Route, ViewModel, view_model};
pub use list::{ListSource, ObservableList, PageTurn, PagedList, VirtualList};
pub use messenger::{Messenger, PropertyChanged, Request, RequestError, Subscription};
pub use navigation::{Built, Link, Navigator, Outlet, Page, Route, RouteError, Tabs};
pub use property::Field;
pub use validation::{Blank, Rule, Text, Validate, Validation};
pub use vm::Vm;
pub use window::{Root, Windows};

/// The items that the macros' generated code refers to. Applications do not use them directly.
#[doc(hidden)]
pub mod __private {
    pub use serde_json::from_value;
    pub use specta::Type;

    pub use crate::class::{Class, Fields, generic_class};
    pub use crate::command::{Body, Concurrency, Parameter};
    pub use crate::navigation::{AnyRoute, Url, UrlReader};
    pub use crate::property::{Observable, Property, PropertyHooks};
}
