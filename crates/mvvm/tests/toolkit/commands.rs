//! Commands: refusals, overlapping runs, cancellation and failures.

use std::time::Duration;

use kartei_mvvm::testing::{TestHost, TestView};
use kartei_mvvm::{Cancelled, Cx, Error, Outcome, Refusal, Result, ViewModel, Vm, view_model};
use serde_json::json;

const SECOND: Duration = Duration::from_secs(1);

#[derive(ViewModel, Default)]
struct Worker {
    #[observable(two_way)]
    enabled: bool,
    #[observable]
    log: Vec<String>,
    /// The `Cx` of each run, kept so that a test can use it after the run has ended.
    run_handles: Vec<Cx<Worker>>,
}

#[view_model]
impl Worker {
    fn is_enabled(&self) -> bool {
        self.enabled
    }

    #[command(can_execute = is_enabled)]
    fn add(&self, a: u32, b: u32) -> u32 {
        a + b
    }

    #[command]
    async fn single(cx: Cx<Self>, seconds: u32) -> Result<u32> {
        Self::work(cx, seconds).await
    }

    #[command(parallel)]
    async fn parallel(cx: Cx<Self>, seconds: u32) -> Result<u32> {
        Self::work(cx, seconds).await
    }

    #[command(latest)]
    async fn latest(cx: Cx<Self>, seconds: u32) -> Result<u32> {
        Self::work(cx, seconds).await
    }

    #[command(debounce_ms = 2000)]
    async fn debounced(cx: Cx<Self>, seconds: u32) -> Result<u32> {
        Self::work(cx, seconds).await
    }

    #[command]
    async fn fail(_cx: Cx<Self>, how: String) -> Result<()> {
        tokio::time::sleep(SECOND).await;
        match how.as_str() {
            "error" => Err(Error::message("no luck")),
            "panic" => panic!("a bug"),
            _ => Ok(()),
        }
    }

    #[command]
    fn crash(&mut self) {
        self.log.push("before".into());
        panic!("a bug");
    }

    #[command]
    fn chain(&mut self, cx: &Cx<Self>) {
        cx.execute(Self::SECRET, ());
        self.log.push("chain".into());
    }

    #[command(internal)]
    fn secret(&mut self) {
        self.log.push("secret".into());
    }

    async fn work(cx: Cx<Self>, seconds: u32) -> Result<u32> {
        cx.update(|worker| {
            worker.log.push(format!("start {seconds}"));
            worker.run_handles.push(cx.clone());
        })?;
        cx.set_progress(0.5);
        tokio::time::sleep(SECOND * seconds).await;
        cx.update(|worker| worker.log.push(format!("end {seconds}")))?;
        Ok(seconds)
    }
}

fn start() -> (TestHost, Vm<Worker>, TestView) {
    let host = TestHost::new();
    let worker = host.create(|_| Worker::default());
    let view = host.bind(&worker);
    (host, worker, view)
}

#[tokio::test]
async fn rust_refuses_a_disabled_or_malformed_command() {
    let (_host, worker, view) = start();

    assert_eq!(view.call("add", json!([1, 2])).await, Outcome::Refused(Refusal::Disabled));
    view.set("enabled", true);
    assert_eq!(view.call("add", json!([1, 2])).await, Outcome::Done(json!(3)));
    assert_eq!(worker.execute(Worker::ADD, (2, 3)).await, Outcome::Done(5));
    for arguments in [json!([1]), json!([1, "2"]), json!([1, 2, 3])] {
        assert!(matches!(
            view.call("add", arguments).await,
            Outcome::Refused(Refusal::WrongType(_))
        ));
    }
    assert_eq!(
        view.call("secret", json!([])).await,
        Outcome::Refused(Refusal::UnknownMember("secret".into()))
    );
}

#[tokio::test(start_paused = true)]
async fn a_command_runs_one_at_a_time_and_shows_its_state() {
    let (_host, _, view) = start();

    let first = view.call("single", json!([1]));
    assert_eq!(
        view.get("single"),
        json!({"canExecute": false, "isRunning": true, "progress": 0.5, "error": null})
    );
    assert_eq!(view.call("single", json!([2])).await, Outcome::Refused(Refusal::Busy));

    assert_eq!(first.await, Outcome::Done(json!(1)));
    assert_eq!(
        view.get("single"),
        json!({"canExecute": true, "isRunning": false, "progress": null, "error": null})
    );
}

#[tokio::test(start_paused = true)]
async fn parallel_runs_start_in_order_and_overlap() {
    let (_host, _, view) = start();

    let slow = view.call("parallel", json!([2]));
    let quick = view.call("parallel", json!([1]));
    assert!(quick.await.is_done());
    assert_eq!(view.get("parallel.isRunning"), true);
    assert!(slow.await.is_done());
    assert_eq!(view.get("log"), json!(["start 2", "start 1", "end 1", "end 2"]));
}

#[tokio::test(start_paused = true)]
async fn a_superseded_run_cannot_write_even_from_another_thread() {
    let (host, worker, view) = start();

    let old = view.call("latest", json!([3]));
    let new = view.call("latest", json!([1]));
    assert_eq!(old.await, Outcome::Cancelled);
    assert_eq!(new.await, Outcome::Done(json!(1)));
    host.advance(SECOND * 5).await;

    let superseded = worker.read(|worker| worker.run_handles[0].clone());
    let late_write = std::thread::spawn(move || superseded.update(|worker| worker.log.clear()));
    assert_eq!(late_write.join().unwrap(), Err(Cancelled));
    assert_eq!(view.get("log"), json!(["start 3", "start 1", "end 1"]));
}

#[tokio::test(start_paused = true)]
async fn a_debounced_command_runs_once_the_calls_pause() {
    let (host, worker, view) = start();

    for seconds in [7, 8, 9] {
        worker.execute(Worker::DEBOUNCED, seconds);
        host.advance(SECOND).await;
    }
    assert_eq!(view.get("log"), json!([]));
    host.advance(SECOND).await;
    assert_eq!(view.get("log"), json!(["start 9"]));
}

#[tokio::test(start_paused = true)]
async fn a_running_command_blocks_neither_updates_nor_cancel_which_is_no_failure() {
    let (host, _, view) = start();

    let run = view.call("single", json!([9]));
    assert!(view.set("enabled", true).is_done());
    view.cancel("single");

    assert_eq!(run.await, Outcome::Cancelled);
    assert_eq!(
        view.get("single"),
        json!({"canExecute": true, "isRunning": false, "progress": null, "error": null})
    );
    assert!(host.take_failures().is_empty());
}

#[tokio::test(start_paused = true)]
async fn errors_and_panics_reach_the_handler_and_re_enable_the_command() {
    let (host, _, view) = start();

    for (how, message) in [("error", "no luck"), ("panic", "Internal error: a bug")] {
        assert_eq!(view.call("fail", json!([how])).await, Outcome::Failed(message.into()));
        assert_eq!(view.get("fail.error"), message);
        assert_eq!(host.take_failures(), [message]);
    }
    assert!(view.call("fail", json!(["not"])).await.is_done());
    assert_eq!(view.get("fail.error"), json!(null));

    assert!(matches!(view.call("crash", json!([])).await, Outcome::Failed(_)));
    assert_eq!(view.get("log"), json!(["before"]));
    assert_eq!(view.get("crash.canExecute"), true);
    assert_eq!(host.take_failures().len(), 1);
}

#[tokio::test]
async fn a_command_started_within_an_update_follows_it_in_the_same_patch() {
    let (_host, _, view) = start();

    view.call("chain", json!([])).await;

    assert_eq!(crate::take_changes(&view), [[r#"log = ["chain","secret"]"#]]);
}

#[tokio::test(start_paused = true)]
async fn dropping_a_view_model_ends_its_commands_and_tasks() {
    let host = TestHost::new();
    let worker = host.create(|_| Worker::default());
    let (alive, task_ended) = tokio::sync::oneshot::channel::<()>();
    worker.cx().spawn(|_| async move {
        let _alive = alive;
        std::future::pending().await
    });
    let run = worker.execute(Worker::SINGLE, 9);

    drop(worker);

    assert_eq!(run.await, Outcome::Cancelled);
    assert!(task_ended.await.is_err());
}

#[tokio::test(flavor = "multi_thread")]
async fn racing_commands_all_end_even_if_their_view_model_is_dropped_meanwhile() {
    let host = TestHost::new();
    for round in 0..50 {
        let worker = host.create(|_| Worker::default());
        let mut racers = Vec::new();
        for command in [Worker::SINGLE, Worker::PARALLEL, Worker::LATEST].repeat(8) {
            let cx = worker.cx();
            racers.push(tokio::spawn(async move { cx.execute(command, 0).await }));
        }
        let all_ended = futures_util::future::try_join_all(racers);

        if round % 2 == 1 {
            drop(worker);
            all_ended.await.unwrap();
            continue;
        }

        let outcomes = all_ended.await.unwrap();
        let logged_ends =
            worker.read(|worker| worker.log.iter().filter(|line| line.starts_with("end")).count());
        assert_eq!(outcomes.iter().filter(|outcome| outcome.is_done()).count(), logged_ends);

        let mut parallel_outcomes = outcomes.iter().skip(1).step_by(3);
        assert!(parallel_outcomes.all(Outcome::is_done));

        let view = host.bind(&worker);
        for command in ["single", "parallel", "latest"] {
            assert_eq!(view.get(&format!("{command}.isRunning")), false, "{command}");
        }
    }
}
