//! Its page is `ui/probe`.

use std::sync::Arc;
use std::time::Duration;

use kartei_mvvm::{Cx, ObservableList, Result, ViewModel, Vm, Windows, view_model};
use kartei_mvvm_tauri::MvvmExt;
use tauri::AppHandle;
use tauri::utils::config::WindowConfig;

#[derive(ViewModel, Default)]
struct Shelf {
    #[observable(two_way)]
    count: u32,
    #[observable]
    items: ObservableList<u32>,
}

#[view_model]
impl Shelf {
    #[command]
    fn fill(&mut self, length: u32) {
        self.items = (0..length).collect();
    }

    #[command]
    fn bump_count(&mut self) {
        self.count += 1;
    }

    #[command]
    fn bump_item(&mut self) {
        self.items.get_mut(50).into_iter().for_each(|item| *item += 1);
    }

    /// 100,000 updates in a second.
    #[command]
    async fn flood(cx: Cx<Self>) -> Result<()> {
        let mut milliseconds = tokio::time::interval(Duration::from_millis(1));
        for _ in 0..1_000 {
            milliseconds.tick().await;
            (0..100).try_for_each(|_| cx.update(Self::bump_count))?;
        }
        Ok(())
    }
}

#[derive(ViewModel)]
struct Main {
    #[observable]
    shelf: Vm<Shelf>,
    /// How often closing has been asked for. The first time is refused.
    #[observable]
    close_requests: u32,
    twin_alive: Arc<()>,
    windows: Arc<dyn Windows>,
    app: AppHandle,
}

#[view_model]
impl Main {
    #[command]
    fn open_twin(&self, cx: &Cx<Self>) -> Result<()> {
        self.windows.show("the twin", || {
            cx.create(|_| Twin { shelf: self.shelf.clone(), _alive: self.twin_alive.clone() })
        })
    }

    #[command]
    fn twins_alive(&self) -> u32 {
        Arc::strong_count(&self.twin_alive) as u32 - 1
    }

    #[command]
    fn quit(&self) {
        self.app.exit(0);
    }
}

#[derive(ViewModel)]
struct Twin {
    #[observable]
    shelf: Vm<Shelf>,
    _alive: Arc<()>,
}

#[view_model]
impl Twin {}

/// The benchmark's baseline.
#[tauri::command]
fn bare() {}

fn main() -> tauri::Result<()> {
    tauri::Builder::default()
        .plugin(kartei_mvvm_tauri::init())
        .invoke_handler(tauri::generate_handler![bare])
        .setup(|app| {
            let windows = app.view_model_windows(WindowConfig {
                title: "Twin".into(),
                ..WindowConfig::default()
            });
            let main = app.mvvm().create(|cx| {
                cx.on_close(async |cx| {
                    Ok(cx.update(|main: &mut Main| {
                        main.close_requests += 1;
                        main.close_requests > 1
                    })?)
                });
                Main {
                    shelf: cx.create(|_| Shelf::default()),
                    close_requests: 0,
                    twin_alive: Arc::default(),
                    windows,
                    app: app.handle().clone(),
                }
            });
            app.bind("main", main);
            Ok(())
        })
        .run(tauri::generate_context!())
}
