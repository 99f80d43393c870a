//! The real app, beside a Tauri window with nothing in it.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use kartei_tests::{Desktop, Window, binary, wait_until};

use crate::orders;
use crate::report::{ROUNDS, milliseconds, peak_memory, quantile, verdict};

/// Pixels in a frame: a brisk turn of the wheel.
const STEP: u32 = 48;
/// What this machine can scroll at best.
const PLAIN_PAGE: &str = "document.body.innerHTML = `<pre class=scroller style='height: 95vh; overflow: auto'>${'Plain text\\n'.repeat(2000)}</pre>`";
/// Gives the time between frames, while it scrolls by `[x, y]` in each.
const FRAMES: &str = "const scroller = document.querySelector('.scroller'), times = [];
    return new Promise((done) => requestAnimationFrame(function frame(time) {
      scroller?.dispatchEvent(new WheelEvent('wheel', { deltaX: x, deltaY: y, cancelable: true })) && scroller.scrollBy(x, y);
      if (times.push(time) <= 300) requestAnimationFrame(frame);
      else done(times.slice(1).map((time, index) => time - times[index]));
    }));";

pub(crate) async fn run(csv: &Path, folder: &Path) -> Result<()> {
    let (desktop, [tall, wide]) = (
        Desktop::start()?,
        ["tall", "wide"].map(|name| folder.join(format!("{name}.kartei")).display().to_string()),
    );
    desktop.cli(&["import", &tall, &csv.to_string_lossy()])?;
    desktop.cli(&["import", &wide, &orders::write_wide(folder)?.to_string_lossy()])?;
    for (drawing, environment) in [
        ("As WebKit draws by default", &[][..]),
        ("Without its compositor", &[("WEBKIT_DISABLE_COMPOSITING_MODE", "1".to_owned())]),
    ] {
        println!(
            "\n| {drawing} | Kartei | Empty window | Comparison | Target |\n|---|---|---|---|---|"
        );
        let launch =
            async |program, argument| launch(&desktop, program, argument, environment).await;
        let (mut own, mut empty) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            empty.push(launch("kartei-probe", "").await?.1);
            own.push(launch("kartei", &tall).await?.1);
        }
        let (own, empty) = (quantile(own, 0.5), quantile(empty, 0.5));
        println!(
            "| Launch to first paint, ms | {own:.0} | {empty:.0} | {:.2}× | 1.5×: {} |",
            own / empty,
            verdict(own <= 1.5 * empty)
        );

        let (probe, _) = launch("kartei-probe", "").await?;
        let frame = quantile(frames(&probe, [0, 0]).await?, 0.5);
        probe.script(PLAIN_PAGE).await?;
        scroll(&probe, "Scrolling a page of plain text", [0, STEP], frame).await?;
        drop(probe);
        for (work, database, step) in [
            ("Scrolling the grid", &tall, [0, STEP]),
            ("… of 500 fields, down", &wide, [0, STEP]),
            ("… of 500 fields, across", &wide, [STEP, 0]),
        ] {
            let (app, _) = launch("kartei", database).await?;
            wait_for_backup(&desktop, database).await?;
            scroll(&app, work, step, frame).await?;
        }
    }

    let (probe, _) = launch(&desktop, "kartei-probe", "", &[]).await?;
    let base = memory(&desktop)?;
    drop(probe);
    let app = desktop.launch(&[&csv.to_string_lossy()]).await?;
    work_through(&app).await?;
    let peak = memory(&desktop)?;
    println!(
        "\nPeak memory is {peak:.0} MB, and the empty window's {base:.0}: {:.0} more. 350: {}.",
        peak - base,
        verdict(peak - base <= 350.0)
    );
    Ok(())
}

/// Also gives the milliseconds from the start of the process to the page's mark.
async fn launch<'a>(
    desktop: &'a Desktop,
    program: &str,
    argument: &str,
    environment: &[(&str, String)],
) -> Result<(Window<'a>, f64)> {
    let program = binary(program)?.display().to_string();
    let arguments = ["-c", "date +%s%3N > started; exec \"$0\" \"$1\"", &program, argument];
    let window = desktop.launch_program(Path::new("/bin/sh"), &arguments, environment).await?;
    let painted =
        "return performance.timeOrigin + performance.getEntriesByName('painted')[0].startTime";
    let painted =
        wait_until(async || window.script(painted).await?.as_f64().context("no mark")).await?;
    Ok((
        window,
        painted - std::fs::read_to_string(desktop.home().join("started"))?.trim().parse::<f64>()?,
    ))
}

/// A database's first opening makes one, which would take a core from the scrolling.
async fn wait_for_backup(desktop: &Desktop, database: &str) -> Result<()> {
    let backups =
        kartei_core::Backups::new(desktop.home().join(".local/share/app.kartei.Kartei/backups"));
    wait_until(async || {
        ensure!(
            backups
                .list()?
                .iter()
                .any(|backup| database.ends_with(&format!("{}.kartei", backup.name)))
        );
        Ok(())
    })
    .await
}

/// A frame is in time unless it takes half as long again as the empty window's.
async fn scroll(window: &Window<'_>, work: &str, step: [u32; 2], frame: f64) -> Result<()> {
    let times = frames(window, step).await?;
    let in_time = times.iter().filter(|&&time| time < 1.5 * frame).count() * 100 / times.len();
    let elements = window.script("return document.querySelectorAll('*').length").await?;
    let [median, frame] = [quantile(times, 0.5), frame].map(milliseconds);
    println!(
        "| {work}, ms a frame | {median} | {frame} | {in_time}% in time, {elements} elements | 95%: {} |",
        verdict(in_time >= 95)
    );
    Ok(())
}

pub(crate) async fn frames(window: &Window<'_>, [x, y]: [u32; 2]) -> Result<Vec<f64>> {
    Ok(serde_json::from_value(window.script(&format!("const x = {x}, y = {y}; {FRAMES}")).await?)?)
}

fn memory(desktop: &Desktop) -> Result<f64> {
    peak_memory(&desktop.xdotool(&["getactivewindow", "getwindowpid"])?)
}

/// Imports, sorts by the first, eighth and second field, searches, filters, groups by the fourth, edits, and goes to the last record.
async fn work_through(app: &Window<'_>) -> Result<()> {
    let is_at_rest = "document.querySelector('[role=grid]')?.ariaBusy === 'false' && !document.querySelector('.outdated, .dialog')";
    let rest = async || expect_patiently(app, is_at_rest).await;
    expect_patiently(app, "document.querySelector('.dialog .primary')?.disabled === false").await?;
    app.press("Import").await?;
    rest().await?;
    for moves in ["Home", "Home Right Right Right Right Right Right Right", "Home Right"] {
        app.expect_focus("textarea").await?;
        app.keys(&format!("{moves} alt+Down"))?;
        app.expect("!!document.querySelector(`[aria-sort=ascending][aria-colindex='${document.querySelector('.cursor')?.ariaColIndex}']`)", true).await?;
        rest().await?;
    }
    app.keys("ctrl+f e Return")?;
    app.expect("document.querySelector('[role=searchbox]').value", "e").await?;
    rest().await?;
    app.press("Filter").await?;
    app.click(".panel input[aria-label=Value]").await?;
    app.type_text("a")?;
    app.keys("Escape")?;
    app.press("Group").await?;
    app.press("Field").await?;
    app.click("[role=option]:is(:nth-child(4), :last-child)").await?;
    rest().await?;
    app.keys("Escape")?;
    app.expect_focus("textarea").await?;
    app.keys("ctrl+End x Return ctrl+End")?;
    app.expect("document.querySelector('.cursor')?.parentElement.ariaRowIndex === document.querySelector('[role=grid]').ariaRowCount", true).await?;
    rest().await
}

/// Ten million records outlast the harness's patience.
async fn expect_patiently(app: &Window<'_>, expression: &str) -> Result<()> {
    for _ in 0..8 {
        if app.expect(expression, true).await.is_ok() {
            break;
        }
    }
    app.expect(expression, true).await
}
