//! Dialogs and toasts.

use std::convert::identity;
use std::time::Duration;

use kartei_mvvm::testing::{TestHost, TestView};
use kartei_mvvm::{
    Closer, Cx, Dialog, Dialogs, Outcome, Question, Result, Toast, Toasts, ViewModel, Vm,
    view_model,
};
use serde_json::json;

type AppDialogs = Vm<Dialogs<Vm<Rename>>>;

#[derive(ViewModel)]
struct Rename {
    #[observable(two_way)]
    name: String,
    closer: Closer<String>,
    dialogs: AppDialogs,
}

#[view_model]
impl Rename {
    #[command]
    async fn save(cx: Cx<Self>) -> Result<()> {
        let dialogs = cx.read(|rename| rename.dialogs.clone())?;
        if dialogs.confirm(&cx, Question::new("Sure?")).await {
            cx.update(|rename| rename.closer.close(rename.name.clone()))?;
        }
        Ok(())
    }
}

impl Dialog for Rename {
    type Result = String;

    fn can_dismiss(&self) -> bool {
        self.name.is_empty()
    }
}

#[derive(ViewModel)]
struct Window {
    #[observable]
    dialogs: AppDialogs,
}

#[view_model]
impl Window {
    #[command]
    async fn rename(cx: Cx<Self>) -> Result<Option<String>> {
        let dialogs = cx.read(|window| window.dialogs.clone())?;
        let new_name = dialogs.show(&cx, identity, |_, closer| Rename {
            name: String::new(),
            closer,
            dialogs: dialogs.clone(),
        });
        Ok(new_name.await)
    }

    #[command(label = "Say hello", icon = "hand", shortcut = "Mod+H")]
    async fn greet(cx: Cx<Self>) -> Result<()> {
        let dialogs = cx.read(|window| window.dialogs.clone())?;
        dialogs.alert(&cx, Question::new("Hello")).await;
        Ok(())
    }
}

fn start() -> (TestHost, AppDialogs, TestView) {
    let host = TestHost::new();
    let dialogs = host.create(|_| Dialogs::default());
    let view = host.bind(&host.create(|_| Window { dialogs: dialogs.clone() }));
    (host, dialogs, view)
}

fn depth(view: &TestView) -> usize {
    view.get("dialogs.stack").as_array().unwrap().len()
}

#[tokio::test]
async fn nested_dialogs_stack_while_others_wait_their_turn() {
    let (host, dialogs, view) = start();
    let renamed = view.call("rename", json!([]));
    let greeted = view.call("greet", json!([]));
    assert_eq!(depth(&view), 1);

    let rename = host.dialog(&dialogs).await;
    rename.update(|rename| rename.name = "New".into());
    rename.execute(Rename::SAVE, ());
    assert_eq!(depth(&view), 2);
    assert_eq!(host.answer(&dialogs, true).await, "Sure?");
    assert_eq!(renamed.await, Outcome::Done(json!("New")));

    assert_eq!(view.get("dialogs.stack.0.content.cancelLabel"), json!(null));
    assert_eq!(host.answer(&dialogs, true).await, "Hello");
    assert!(greeted.await.is_done());
    assert_eq!(depth(&view), 0);
}

#[tokio::test]
async fn a_dialog_may_refuse_dismissal() {
    let (_host, _, view) = start();
    let renamed = view.call("rename", json!([]));
    for (name, remaining) in [("unsaved", 1), ("", 0)] {
        view.set("dialogs.stack.0.content.name", name);
        view.call("dialogs.dismiss", json!([view.get("dialogs.stack.0.id")])).await;
        assert_eq!(depth(&view), remaining);
    }
    assert_eq!(renamed.await, Outcome::Done(json!(null)));
}

#[tokio::test]
async fn cancelling_the_command_closes_its_dialog_and_those_on_top() {
    let (host, dialogs, view) = start();
    let renamed = view.call("rename", json!([]));
    let saved = host.dialog(&dialogs).await.execute(Rename::SAVE, ());

    view.cancel("rename");

    assert_eq!(renamed.await, Outcome::Cancelled);
    // The confirmation was closed together with the dialog below it, which `save` takes as a no.
    assert_eq!(saved.await, Outcome::Done(()));
    assert_eq!(depth(&view), 0);
}

#[tokio::test(start_paused = true)]
async fn only_informative_toasts_go_by_themselves() {
    let host = TestHost::new();
    let toasts = host.create(|_| Toasts::default());
    let view = host.bind(&toasts);
    toasts.show(Toast::info("Saved"));
    toasts.show(Toast::error("Broken"));
    toasts.show(Toast::error("Broken"));
    assert_eq!(view.get("items").as_array().unwrap().len(), 2);

    host.advance(Duration::from_secs(5)).await;
    assert_eq!(
        view.get("items"),
        json!([{ "id": 3, "tone": "error", "message": "Broken", "details": [] }])
    );
}

#[test]
fn a_label_is_there_for_rust_and_in_the_bindings() {
    let presentation = Window::GREET.presentation().unwrap();
    assert_eq!(presentation.label, "Say hello");
    assert_eq!(presentation.icon, Some("hand"));
    assert_eq!(presentation.shortcut, Some("Mod+H"));

    let bindings = kartei_mvvm::typescript_bindings::<Vm<Window>>().unwrap();
    assert!(
        bindings.contains(r#"readonly greet: mvvm.Command<[], null> & mvvm.Labelled<"hand">;"#)
    );
    assert!(bindings.contains("readonly stack: ShownDialog<Rename>[];"));
}
