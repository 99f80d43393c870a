use std::collections::HashMap;

use tokio_util::sync::CancellationToken;

use super::Concurrency;
use crate::bridge::CommandState;

/// What one view-model's commands are doing.
#[derive(Default)]
pub(crate) struct Runs {
    commands: HashMap<&'static str, Activity>,
    last_run: u64,
}

#[derive(Default)]
struct Activity {
    running: HashMap<u64, CancellationToken>,
    progress: Option<f32>,
    error: Option<String>,
}

impl Activity {
    fn cancel(&mut self) {
        self.running.drain().for_each(|(_, token)| token.cancel());
    }
}

impl Runs {
    pub(crate) fn begin(
        &mut self,
        command: &'static str,
        concurrency: Concurrency,
        token: CancellationToken,
    ) -> u64 {
        if concurrency == Concurrency::Latest {
            self.cancel(command);
        }
        self.last_run += 1;
        let activity = self.commands.entry(command).or_default();
        activity.running.insert(self.last_run, token);
        activity.progress = None;
        activity.error = None;
        self.last_run
    }

    pub(crate) fn end(&mut self, command: &'static str, run: u64, error: Option<String>) {
        let activity = self.commands.entry(command).or_default();
        activity.running.remove(&run);
        if error.is_some() {
            activity.error = error;
        }
    }

    pub(crate) fn cancel(&mut self, command: &str) {
        if let Some(activity) = self.commands.get_mut(command) {
            activity.cancel();
        }
    }

    pub(crate) fn cancel_all(&mut self) {
        self.commands.values_mut().for_each(Activity::cancel);
    }

    pub(crate) fn set_progress(&mut self, command: &'static str, fraction: f32) {
        self.commands.entry(command).or_default().progress =
            fraction.is_finite().then(|| fraction.clamp(0.0, 1.0));
    }

    pub(crate) fn is_running(&self, command: &str) -> bool {
        self.commands.get(command).is_some_and(|activity| !activity.running.is_empty())
    }

    pub(crate) fn state(&self, command: &str, can_execute: bool) -> CommandState {
        let activity = self.commands.get(command);
        let is_running = self.is_running(command);
        CommandState {
            can_execute,
            is_running,
            progress: activity.and_then(|activity| activity.progress).filter(|_| is_running),
            error: activity.and_then(|activity| activity.error.clone()),
        }
    }
}
