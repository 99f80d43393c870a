//! The sign-up form: a validated field, a command that can be cancelled, and a question on leaving.

use std::time::Duration;

use kartei_mvvm::{
    Baseline, Cx, Dialogs, Navigator, Page, Question, Result, TrackChanges, Validate, Validation,
    ViewModel, Vm, view_model,
};

use crate::app::AppRoute;

#[derive(ViewModel)]
pub struct Form {
    #[observable(two_way, tracked)]
    #[validate(required, email)]
    email: String,
    validation: Validation,
    baseline: Baseline,
    navigator: Cx<Navigator<AppRoute>>,
    dialogs: Vm<Dialogs>,
}

#[view_model]
impl Form {
    pub fn new(navigator: Cx<Navigator<AppRoute>>, dialogs: Vm<Dialogs>) -> Self {
        Self {
            email: String::new(),
            validation: Validation::default(),
            baseline: Baseline::default(),
            navigator,
            dialogs,
        }
    }

    #[command(can_execute = is_valid, label = "Sign up")]
    async fn submit(cx: Cx<Self>) -> Result<()> {
        let email = cx.read(|form| form.email.clone())?;

        // This loop stands in for a slow request to a server.
        for step in 0..20_u8 {
            cx.set_progress(f32::from(step) / 20.0);
            tokio::time::sleep(Duration::from_millis(150)).await;
        }

        cx.update(|form| {
            // With its changes accepted, the form can be left without a question.
            form.accept_changes();
            form.navigator.go(AppRoute::Thanks { email });
        })?;
        Ok(())
    }
}

impl Page for Form {
    type Route = AppRoute;

    async fn can_leave(cx: Cx<Self>) -> Result<bool> {
        let is_dirty = cx.read(|form| form.is_dirty())?;
        if !is_dirty {
            return Ok(true);
        }
        let dialogs = cx.read(|form| form.dialogs.clone())?;
        let question = Question::new("Leave without signing up?").accept("Leave");
        Ok(dialogs.confirm(&cx, question).await)
    }
}
