//! Tracks the runs of one view-model's commands. A *run* is one execution of a command.

use std::collections::HashMap;

use tokio_util::sync::CancellationToken;

use super::Concurrency;
use crate::bridge::CommandState;

/// The runs of one view-model's commands.
#[derive(Default)]
pub(crate) struct Runs {
    by_command: HashMap<&'static str, CommandRuns>,
    last_run_id: u64,
}

/// The runs of one command.
#[derive(Default)]
struct CommandRuns {
    /// The token that cancels each run in progress, by the run's id.
    running: HashMap<u64, CancellationToken>,
    progress: Option<f32>,
    /// The message of the last failure, until the next run begins.
    error: Option<String>,
}

impl CommandRuns {
    fn cancel(&mut self) {
        for (_, cancellation) in self.running.drain() {
            cancellation.cancel();
        }
    }
}

impl Runs {
    /// Records that a run has begun, and returns the run's id.
    pub(crate) fn begin(
        &mut self,
        command: &'static str,
        concurrency: Concurrency,
        cancellation: CancellationToken,
    ) -> u64 {
        if concurrency == Concurrency::Latest {
            self.cancel(command);
        }
        self.last_run_id += 1;
        let runs = self.by_command.entry(command).or_default();
        runs.running.insert(self.last_run_id, cancellation);
        runs.progress = None;
        runs.error = None;
        self.last_run_id
    }

    /// Records that a run has ended. A success does not clear the error of a parallel run.
    pub(crate) fn end(&mut self, command: &'static str, run_id: u64, error: Option<String>) {
        let runs = self.by_command.entry(command).or_default();
        runs.running.remove(&run_id);
        if error.is_some() {
            runs.error = error;
        }
    }

    pub(crate) fn cancel(&mut self, command: &str) {
        if let Some(runs) = self.by_command.get_mut(command) {
            runs.cancel();
        }
    }

    pub(crate) fn cancel_all(&mut self) {
        for runs in self.by_command.values_mut() {
            runs.cancel();
        }
    }

    /// Clamps `fraction` to the range from 0 to 1. NaN or infinity clears the progress.
    pub(crate) fn set_progress(&mut self, command: &'static str, fraction: f32) {
        let runs = self.by_command.entry(command).or_default();
        runs.progress = if fraction.is_finite() { Some(fraction.clamp(0.0, 1.0)) } else { None };
    }

    pub(crate) fn is_running(&self, command: &str) -> bool {
        self.by_command.get(command).is_some_and(|runs| !runs.running.is_empty())
    }

    /// The state of a command as a view sees it.
    pub(crate) fn state(&self, command: &str, can_execute: bool) -> CommandState {
        let Some(runs) = self.by_command.get(command) else {
            return CommandState { can_execute, is_running: false, progress: None, error: None };
        };
        let is_running = !runs.running.is_empty();
        let progress = if is_running { runs.progress } else { None };
        CommandState { can_execute, is_running, progress, error: runs.error.clone() }
    }
}
