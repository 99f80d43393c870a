//! Builds the shell of a new window, and starts the window's background tasks.

use std::sync::Arc;

use kartei_mvvm::{Cx, Dialogs, Navigator, Root, Toasts, Vm};
use tokio::sync::Mutex;

use super::actions::Actions;
use super::model::Shell;
use super::text_box::TextBox;
use super::updates::Updates;
use crate::app_state::{AppState, NewWindow, OpenRequest, WindowStatus};
use crate::routes::AppRoute;
use crate::services::{Frame, System};
use crate::settings::{Appearance, Tips};
use crate::window::WindowScope;
use crate::workspace::Workspace;

impl Shell {
    pub(super) fn build_window(new_window: NewWindow) -> Root {
        let NewWindow { host, app, key, open_requests, inbox } = new_window;
        let dialogs = host.create(|_| Dialogs::default());
        let toasts = host.create(|_| Toasts::default());
        toasts.show_failures();

        let shell = host.create(|cx| {
            let navigator = Navigator::attach(cx, &dialogs, AppRoute::Welcome);
            let native_windows = app.services.windows.clone();
            let window = WindowScope::new(key, navigator.cx(), dialogs, toasts, native_windows);
            let page_lock = Arc::default();

            Self::show_first_page(cx, &window, &page_lock, open_requests);
            Self::listen_to(cx, inbox);
            Self::report_status(cx, app.clone(), window.key.clone());
            Self::keep_frame_current(cx, app.services.system.clone(), window.key.clone());

            Self::new(cx, app, window, navigator, page_lock)
        });
        shell.into()
    }

    fn new(
        cx: &Cx<Self>,
        app: Arc<AppState>,
        window: WindowScope,
        navigator: Vm<Navigator<AppRoute>>,
        page_lock: Arc<Mutex<()>>,
    ) -> Self {
        let text_box = cx.create(|_| TextBox::new(app.services.system.clone()));
        let actions = cx.create(|_| Actions::new(cx.clone(), window.clone(), text_box));
        let appearance = cx.create(|cx| {
            let messenger = window.messenger.clone();
            Appearance::new(cx, app.preferences.clone(), app.databases.clone(), messenger)
        });
        let tips = cx.create(|cx| Tips::new(cx, app.preferences.clone()));
        let updates = cx.create(|_| Updates::new(app.clone(), &window));

        Self {
            page: None,
            navigator,
            dialogs: window.dialogs.clone(),
            toasts: window.toasts.clone(),
            actions,
            appearance,
            tips,
            updates,
            activity: String::new(),
            drop_hint: None,
            page_lock,
            window,
            app,
        }
    }

    /// Runs the window's initial requests. Shows the welcome page during slow work such as an
    /// import, and if the requests open no other page.
    fn show_first_page(
        cx: &Cx<Self>,
        window: &WindowScope,
        page_lock: &Arc<Mutex<()>>,
        open_requests: Vec<OpenRequest>,
    ) {
        let starts_with_page = open_requests.first().is_some_and(OpenRequest::only_opens_page);
        if !starts_with_page {
            window.navigator.go(AppRoute::Welcome);
        }

        // Like `request`, but synchronous, so that no later request can run first.
        let only_opens_pages = open_requests.iter().all(OpenRequest::only_opens_page);
        let page_guard =
            if only_opens_pages { page_lock.clone().try_lock_owned().ok() } else { None };
        let loading = cx.execute(Self::LOAD, open_requests);
        cx.spawn(async |cx| {
            loading.await;
            drop(page_guard);
            cx.read(|shell| {
                if shell.page.is_none() {
                    shell.window.navigator.go(AppRoute::Welcome);
                }
            })?;
            Ok(())
        });
    }

    /// Publishes this window's status in the window registry whenever it changes.
    fn report_status(cx: &Cx<Self>, app: Arc<AppState>, key: String) {
        cx.observe(
            |cx| cx.read(Self::status),
            move |status| app.windows.set_status(&key, status.clone()),
        );
    }

    /// Updates the native window's title, theme and menu bar whenever they change.
    fn keep_frame_current(cx: &Cx<Self>, system: Arc<dyn System>, key: String) {
        cx.observe(|cx| cx.read(Self::frame), move |frame| system.decorate(&key, frame));
    }

    fn status(&self) -> WindowStatus {
        let has_changed_form = match self.workspace() {
            Some(workspace) => workspace.read(Workspace::has_changed_form),
            None => false,
        };
        WindowStatus { route: self.current_route(), has_changed_form }
    }

    fn frame(&self) -> Frame {
        Frame {
            title: self.title(),
            menus: self.actions.read(Actions::menus),
            is_dark: self.appearance.read(Appearance::is_dark),
        }
    }
}
