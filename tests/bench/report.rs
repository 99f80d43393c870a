use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

pub(crate) const ROUNDS: usize = 7;
/// Slow work gets fewer rounds.
const ENOUGH: Duration = Duration::from_secs(8);

/// Each round's time in milliseconds, and its answer.
#[derive(Default)]
pub(crate) struct Rounds(Vec<(f64, Vec<String>)>);

impl Rounds {
    pub(crate) async fn of(
        mut work: impl AsyncFnMut(usize) -> Result<Vec<String>>,
    ) -> Result<Self> {
        let mut rounds = Self::default();
        while rounds.wants_more() {
            let round = rounds.0.len();
            rounds.time(work(round)).await?;
        }
        Ok(rounds)
    }

    pub(crate) fn wants_more(&self) -> bool {
        self.0.len() < ROUNDS
            && self.0.iter().map(|round| round.0).sum::<f64>() < ENOUGH.as_millis() as f64
    }

    pub(crate) async fn time(
        &mut self,
        work: impl Future<Output = Result<Vec<String>>>,
    ) -> Result<()> {
        let start = Instant::now();
        let answer = work.await?;
        self.0.push((
            start.elapsed().as_secs_f64() * 1e3,
            answer.iter().map(|cell| comparable(cell)).collect(),
        ));
        Ok(())
    }

    pub(crate) fn median(&self) -> f64 {
        quantile(self.0.iter().map(|round| round.0).collect(), 0.5)
    }

    /// In each round that both have had.
    pub(crate) fn agrees_with(&self, other: &Self, work: &str) -> Result<()> {
        self.0.first().zip(other.0.first()).context("nothing was compared")?;
        for ((_, own), (_, other)) in self.0.iter().zip(&other.0) {
            ensure!(own == other, "{work}: {own:?} is not {other:?}");
        }
        Ok(())
    }
}

pub(crate) fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() as f64 * share) as usize]
}

/// The peers hold decimals as floats.
fn comparable(cell: &str) -> String {
    cell.parse::<f64>().map_or_else(|_| cell.to_owned(), |number| format!("{number:.2}"))
}

pub(crate) fn milliseconds(time: f64) -> String {
    format!("{time:.*}", usize::from(time < 100.0))
}

pub(crate) fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "**missed**" }
}

/// The most memory that a process has had, in MB.
#[cfg(target_os = "linux")]
pub(crate) fn peak_memory(process: &str) -> Result<f64> {
    memory(process, "VmHWM:")
}

#[cfg(target_os = "linux")]
pub(crate) fn memory(process: &str, measure: &str) -> Result<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status"))?;
    let size =
        status.lines().find_map(|line| line.strip_prefix(measure)).context("it has no memory")?;
    Ok(size.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}
