//! Starts the app, and builds the shell of each new window.

use std::sync::Arc;

use kartei_mvvm::{Cx, Dialogs, Host, Navigator, Result, Root, Toasts};
use tokio::sync::Mutex;

use super::actions::Actions;
use super::model::Shell;
use super::text_box::TextBox;
use super::updates::Updates;
use crate::app_state::{Activation, AppState, NewWindow, OpenRequest, WindowKind, WindowStatus};
use crate::routes::AppRoute;
use crate::services::{Frame, Services, System};
use crate::settings::{Appearance, Tips};
use crate::window::WindowScope;
use crate::workspace::Workspace;

impl AppState {
    /// Opens the first window on `activations` or, without any, on the database that was open last time.
    pub fn start(
        host: &Host,
        services: Services,
        activations: Vec<Activation>,
    ) -> Result<Arc<Self>> {
        let app = Self::new(host, services, Shell::build_window);

        let mut open_requests: Vec<_> = activations.into_iter().map(OpenRequest::from).collect();
        let preferences = app.preferences.get();
        if open_requests.is_empty()
            && preferences.reopen
            && let Some(last) = preferences.recent.first()
        {
            open_requests
                .push(OpenRequest::Database { path: last.path.clone(), at_last_table: true });
        }

        app.open_window(WindowKind::Main, open_requests)?;
        Ok(app)
    }
}

impl Shell {
    fn build_window(new_window: NewWindow) -> Root {
        let NewWindow { host, app, key, open_requests, inbox } = new_window;
        let dialogs = host.create(|_| Dialogs::default());
        let toasts = host.create(|_| Toasts::default());
        toasts.show_failures();

        let shell = host.create(|cx| {
            let navigator = Navigator::attach(cx, &dialogs, AppRoute::Welcome);
            let window = WindowScope::new(
                key,
                navigator.cx(),
                dialogs.clone(),
                toasts.clone(),
                app.services.windows.clone(),
            );
            let page_lock = Arc::default();

            Self::show_first_page(cx, &window, &page_lock, open_requests);
            Self::listen_to(cx, inbox);
            Self::report_status(cx, app.clone(), window.key.clone());
            Self::keep_frame_current(cx, app.services.system.clone(), window.key.clone());

            Self {
                page: None,
                navigator,
                dialogs,
                toasts,
                actions: cx.create(|_| Actions {
                    text_box: cx.create(|_| TextBox::new(app.services.system.clone())),
                    shell: cx.clone(),
                    window: window.clone(),
                }),
                appearance: cx.create(|cx| {
                    Appearance::new(
                        cx,
                        app.preferences.clone(),
                        app.databases.clone(),
                        window.messenger.clone(),
                    )
                }),
                tips: cx.create(|cx| Tips::new(cx, app.preferences.clone())),
                updates: cx.create(|_| Updates::new(app.clone(), &window)),
                activity: String::new(),
                drop_hint: None,
                page_lock,
                window,
                app,
            }
        });
        shell.into()
    }

    /// Carries out what the window was opened for. The welcome page is shown if that leads to no
    /// other page, and during slow work such as an import.
    fn show_first_page(
        cx: &Cx<Self>,
        window: &WindowScope,
        page_lock: &Arc<Mutex<()>>,
        open_requests: Vec<OpenRequest>,
    ) {
        if !open_requests.first().is_some_and(OpenRequest::leads_to_a_page) {
            window.navigator.go(AppRoute::Welcome);
        }

        let only_opens_pages = open_requests.iter().all(OpenRequest::leads_to_a_page);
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

    /// Tells the other windows what this one shows, whenever that changes.
    fn report_status(cx: &Cx<Self>, app: Arc<AppState>, key: String) {
        cx.observe(
            |cx| cx.read(Self::status),
            move |status| app.windows.set_status(&key, status.clone()),
        );
    }

    /// Has the system redraw the window's title and menu bar, whenever they change.
    fn keep_frame_current(cx: &Cx<Self>, system: Arc<dyn System>, key: String) {
        cx.observe(|cx| cx.read(Self::frame), move |frame| system.decorate(&key, frame));
    }

    fn status(&self) -> WindowStatus {
        WindowStatus {
            route: self.navigator.read(|navigator| navigator.route().cloned()),
            has_changed_form: self
                .workspace()
                .is_some_and(|workspace| workspace.read(Workspace::has_changed_form)),
        }
    }

    fn frame(&self) -> Frame {
        Frame {
            title: self.title(),
            menus: self.actions.read(Actions::menus),
            is_dark: self.appearance.read(Appearance::is_dark),
        }
    }
}
