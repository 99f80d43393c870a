//! The window's root view-model, which shows the page for each route, and the page that says thanks.

use kartei_mvvm::{
    Built, Cx, Dialogs, Navigator, Outlet, Page, Result, Route, ViewModel, Vm, view_model,
};
use serde::{Deserialize, Serialize};
use specta::Type;

use crate::form::Form;

#[derive(Route, Clone, PartialEq, Serialize, Deserialize, Type)]
pub enum AppRoute {
    #[route("/")]
    Form,
    #[route("/thanks/{email}")]
    Thanks { email: String },
}

#[derive(Clone, Serialize, Type)]
#[serde(untagged)]
pub enum AppPage {
    Form(Vm<Form>),
    Thanks(Vm<Thanks>),
}

#[derive(ViewModel)]
pub struct App {
    #[observable]
    page: Option<AppPage>,
    #[observable]
    navigator: Vm<Navigator<AppRoute>>,
    #[observable]
    dialogs: Vm<Dialogs>,
}

#[view_model]
impl App {
    pub fn new(cx: &Cx<Self>) -> Self {
        let dialogs = cx.create(|_| Dialogs::default());
        let navigator = Navigator::attach(cx, &dialogs, AppRoute::Form);
        navigator.cx().go(AppRoute::Form);
        Self { page: None, navigator, dialogs }
    }
}

impl Outlet for App {
    type Route = AppRoute;
    type Page = AppPage;

    async fn build(cx: Cx<Self>, route: AppRoute) -> Result<Built<Self>> {
        match route {
            AppRoute::Form => {
                let navigator = cx.read(|app| app.navigator.cx())?;
                let dialogs = cx.read(|app| app.dialogs.clone())?;
                let form = cx.create(|_| Form::new(navigator, dialogs));
                Ok(Built::page(form, AppPage::Form))
            }
            AppRoute::Thanks { email } => {
                let thanks = cx.create(|_| Thanks { email });
                Ok(Built::page(thanks, AppPage::Thanks))
            }
        }
    }

    fn show(&mut self, page: AppPage) {
        self.page = Some(page);
    }
}

#[derive(ViewModel)]
pub struct Thanks {
    #[observable]
    email: String,
}

#[view_model]
impl Thanks {}

impl Page for Thanks {
    type Route = AppRoute;
}
