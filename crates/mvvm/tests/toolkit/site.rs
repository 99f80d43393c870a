//! An app of nested pages that logs all that happens to them.

use std::convert::identity;
use std::sync::Arc;

use kartei_mvvm::{
    Built, Cx, Dialogs, Error, Host, Link, Messenger, Navigator, Outcome, Outlet, Page, Result,
    Route, Subscription, ViewModel, Vm, view_model,
};
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use specta::Type;

#[derive(Route, Debug, Clone, PartialEq, Serialize, Deserialize, Type)]
pub(crate) enum Top {
    #[route("/")]
    Home,
    #[route("/shops/stalled")]
    Stalled,
    /// Apart from its nested route, this route has the same path as `Home`.
    #[route("/{..inner}")]
    Market { inner: Inner },
    #[route("/loop/{turn}")]
    Loop { turn: u32 },
    #[route("/shops/{name}/{..inner}")]
    Shop { name: String, inner: Inner },
}

#[derive(Route, Debug, Clone, PartialEq, Serialize, Deserialize, Type)]
pub(crate) enum Inner {
    #[route("/")]
    Front,
    #[route("/items/{id}?{search}#{anchor}")]
    Item { id: u32, search: Option<String>, anchor: Option<String> },
}

pub(crate) const BROKEN_ITEM: u32 = 404;

pub(crate) fn item(shop: &str, id: u32) -> Top {
    Top::Shop { name: shop.into(), inner: Inner::Item { id, search: None, anchor: None } }
}

/// Records what happens to the pages. Each page, subscription and task holds an `Arc` of the log, so
/// the number of references shows whether any of them has leaked.
#[derive(Default)]
pub(crate) struct Log {
    lines: Mutex<Vec<String>>,
    /// The name of the page that refuses to be left.
    pub(crate) vetoing: Mutex<String>,
}

impl Log {
    pub(crate) fn take(&self) -> String {
        std::mem::take(&mut *self.lines.lock()).join(", ")
    }

    fn add(&self, event: &str, name: &str) {
        self.lines.lock().push(format!("{event} {name}"));
    }
}

#[derive(ViewModel)]
pub(crate) struct Site {
    #[observable]
    page: Option<Vm<Place<Top>>>,
    #[observable]
    pub(crate) navigator: Vm<Navigator<Top>>,
    pub(crate) dialogs: Vm<Dialogs>,
    log: Arc<Log>,
}

#[view_model]
impl Site {
    pub(crate) fn create(host: &Host, log: &Arc<Log>) -> Vm<Self> {
        host.create(|cx| {
            let dialogs = cx.create(|_| Dialogs::default());
            Self {
                page: None,
                navigator: Navigator::attach(cx, &dialogs, Top::Home),
                dialogs,
                log: log.clone(),
            }
        })
    }

    #[computed]
    fn links(&self) -> Vec<Link<Top>> {
        let front = Top::Shop { name: "a".into(), inner: Inner::Front };
        [Top::Home, front, item("a", 2)].map(|route| self.navigator.cx().link(route)).into()
    }
}

pub(crate) async fn go(site: &Vm<Site>, route: Top) -> Outcome<bool> {
    site.read(|site| site.navigator.cx()).go(route).await
}

impl Outlet for Site {
    type Route = Top;
    type Page = Vm<Place<Top>>;

    fn redirect(&self, route: &Top) -> Option<Top> {
        if let Top::Loop { turn } = route { Some(Top::Loop { turn: turn + 1 }) } else { None }
    }

    async fn build(cx: Cx<Self>, route: Top) -> Result<Built<Self>> {
        let name = match route {
            Top::Shop { name, .. } => name,
            Top::Market { .. } => "market".into(),
            Top::Stalled => std::future::pending().await,
            _ => "home".into(),
        };
        let log = cx.read(|site| site.log.clone())?;
        Ok(Built::outlet(cx.create(|cx| Place::new(cx, name, log)), identity))
    }

    fn show(&mut self, page: Self::Page) {
        self.page = Some(page);
    }
}

#[derive(ViewModel)]
pub(crate) struct Place<R: Route> {
    #[observable]
    name: String,
    #[observable]
    inner: Option<Vm<Place<Inner>>>,
    log: Arc<Log>,
    _subscription: Subscription,
    route: Option<R>,
}

#[view_model]
impl<R: Route> Place<R> {
    fn new(cx: &Cx<Self>, name: String, log: Arc<Log>) -> Self {
        log.add("build", &name);
        let for_task = log.clone();
        let for_handler = log.clone();
        cx.spawn(|_| async move {
            let _held = for_task;
            std::future::pending().await
        });
        let _subscription = Messenger::new(cx.host())
            .subscribe(cx, move |_, (): &(), _| for_handler.add("message", ""));
        Self { name, inner: None, log, _subscription, route: None }
    }

    #[command]
    async fn work(cx: Cx<Self>) -> Result<()> {
        let _held = cx.read(|place| place.log.clone())?;
        std::future::pending().await
    }
}

impl<R: Route> Page for Place<R> {
    type Route = R;

    fn entered(&mut self, route: &R, _: &Cx<Self>) {
        self.route = Some(route.clone());
        self.log.add("enter", &self.name);
    }

    async fn can_leave(cx: Cx<Self>) -> Result<bool> {
        let log = cx.read(|place| place.log.clone())?;
        let name = cx.read(|place| place.name.clone())?;
        log.add("ask", &name);
        Ok(*log.vetoing.lock() != name)
    }

    async fn left(cx: Cx<Self>) -> Result<()> {
        tokio::task::yield_now().await;
        Ok(cx.read(|place| place.log.add("left", &place.name))?)
    }
}

impl Outlet for Place<Top> {
    type Route = Inner;
    type Page = Vm<Place<Inner>>;

    fn redirect(&self, route: &Inner) -> Option<Inner> {
        match route {
            Inner::Front => Some(Inner::Item { id: 1, search: None, anchor: None }),
            Inner::Item { .. } => None,
        }
    }

    async fn build(cx: Cx<Self>, route: Inner) -> Result<Built<Self>> {
        let id = match route {
            Inner::Item { id, .. } if id < BROKEN_ITEM => id,
            _ => return Err(Error::message("no such item")),
        };
        let name = cx.read(|shop| format!("{}{id}", shop.name))?;
        let log = cx.read(|shop| shop.log.clone())?;
        Ok(Built::page(cx.create(|cx| Place::new(cx, name, log)), identity))
    }

    fn show(&mut self, page: Self::Page) {
        self.inner = Some(page);
    }
}
