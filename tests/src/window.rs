use std::fmt::Debug;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use fantoccini::actions::{InputSource, MOUSE_BUTTON_RIGHT, MouseActions, PointerAction};
use fantoccini::{Client, Locator};
use serde_json::{Value, json};

use crate::desktop::{BUS, Process};
use crate::{Desktop, binary, wait_until};

/// A running app. Dropping this ends it without warning, as a crash would.
pub struct Window<'a> {
    pub desktop: &'a Desktop,
    client: Client,
    bus_address: String,
    _processes: Vec<Process>,
}

impl<'a> Window<'a> {
    pub(crate) fn new(
        desktop: &'a Desktop,
        client: Client,
        bus_address: String,
        processes: Vec<Process>,
    ) -> Self {
        Self { desktop, client, bus_address, _processes: processes }
    }

    /// Starts Kartei a second time, in a folder of the sandbox, and waits for that to end.
    pub fn launch_again(&self, folder: &str, arguments: &[&str]) -> Result<()> {
        let mut command = self.desktop.command(binary("kartei")?);
        let status = command
            .args(arguments)
            .current_dir(self.desktop.home().join(folder))
            .env(BUS, &self.bus_address)
            .status()?;
        ensure!(status.success(), "the second launch ended with {status}");
        Ok(())
    }

    /// Clicks the element that a CSS selector finds, once there is one.
    pub async fn click(&self, selector: &str) -> Result<()> {
        self.click_found(Locator::Css(selector)).await
    }

    /// Clicks the button, link, option or menu item with this text or label; of several, the last.
    pub async fn press(&self, label: &str) -> Result<()> {
        let is_control = "(self::button or self::a or @role='option' or starts-with(@role, 'menuitem')) and not(@disabled)";
        let path = format!(
            "(//*[{is_control}][@aria-label='{label}' or normalize-space()='{label}' or *[normalize-space()='{label}']])[last()]"
        );
        self.click_found(Locator::XPath(&path)).await
    }

    /// Presses the right mouse button on the element that a CSS selector finds.
    pub async fn right_click(&self, selector: &str) -> Result<()> {
        let element = self.client.find(Locator::Css(selector)).await?;
        let actions = MouseActions::new("mouse".to_owned())
            .then(PointerAction::MoveToElement { element, duration: None, x: 0.0, y: 0.0 })
            .then(PointerAction::Down { button: MOUSE_BUTTON_RIGHT })
            .then(PointerAction::Up { button: MOUSE_BUTTON_RIGHT });
        Ok(self.client.perform_actions(actions).await?)
    }

    async fn click_found(&self, locator: Locator<'_>) -> Result<()> {
        // WebKit's driver refuses a click without giving a reason.
        const OBSTACLE: &str = "const { x, y, width, height } = arguments[0].getBoundingClientRect();
            const top = document.elementFromPoint(x + width / 2, y + height / 2);
            return `it is ${width}x${height} at ${x},${y}, where ${top?.outerHTML.slice(0, 200)} is on top`";
        wait_until(async || {
            let Some(element) = self.client.find_all(locator).await?.into_iter().next() else {
                let text = self.script("return document.body.innerText").await?;
                bail!("it is not on the page, which says {text}");
            };
            let Err(refusal) = element.click().await else { return Ok(()) };
            bail!("{refusal:?}: {}", self.client.execute(OBSTACLE, vec![json!(element)]).await?)
        })
        .await
        .with_context(|| format!("cannot click {locator:?}"))
    }

    /// Presses keys by their X names, such as `ctrl+f Return`.
    pub fn keys(&self, keys: &str) -> Result<()> {
        self.desktop
            .xdotool(&["key"].into_iter().chain(keys.split(' ')).collect::<Vec<_>>())
            .map(drop)
    }

    /// Types text, in which `\t` is Tab and `\n` is Enter.
    pub fn type_text(&self, text: &str) -> Result<()> {
        self.desktop.xdotool(&["type", "--delay", "4", "--", &text.replace('\n', "\r")]).map(drop)
    }

    /// Runs the body of a JavaScript function, waiting for it if it returns a promise.
    pub async fn script(&self, body: &str) -> Result<Value> {
        Ok(self.client.execute(body, Vec::new()).await?)
    }

    /// Waits until a JavaScript expression has the expected value.
    pub async fn expect<E: Debug>(&self, expression: &str, expected: E) -> Result<()>
    where
        Value: PartialEq<E>,
    {
        wait_until(async || {
            let actual = self.script(&format!("return {expression}")).await?;
            ensure!(actual == expected, "{expression} is {actual}, not {expected:?}");
            Ok(())
        })
        .await
    }

    /// Waits until the elements that a CSS selector finds have exactly these texts.
    pub async fn expect_texts(&self, selector: &str, texts: &[&str]) -> Result<()> {
        let expression = format!(
            "[...document.querySelectorAll({})].map((element) => element.textContent.trim())",
            json!(selector)
        );
        self.expect(&expression, json!(texts)).await
    }

    pub async fn expect_focus(&self, selector: &str) -> Result<()> {
        self.expect(
            &format!("document.hasFocus() && document.activeElement.matches({})", json!(selector)),
            true,
        )
        .await
    }

    /// Fails if axe-core finds a serious issue in what is on screen.
    pub async fn expect_accessible(&self) -> Result<()> {
        if self.script("return 'axe' in window").await? == false {
            self.script(&std::fs::read_to_string(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/../ui/node_modules/axe-core/axe.min.js"
            ))?)
            .await?;
        }
        self.expect("document.getAnimations().length", 0).await?;
        let audit = "return axe.run().then(({ violations }) => violations
            .filter(({ impact }) => impact === 'serious' || impact === 'critical')
            .map(({ id, nodes }) => `${id} ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`))";
        let issues = self.script(audit).await?;
        ensure!(issues == json!([]), "{issues:#}");
        Ok(())
    }

    pub async fn reload(&self) -> Result<()> {
        Ok(self.client.refresh().await?)
    }

    /// Gives the page this size. The menu bar comes on top of it.
    pub async fn resize(&self, width: u32, height: u32) -> Result<()> {
        let outer = self.desktop.xdotool(&["getactivewindow", "getwindowgeometry"])?;
        let outer: u64 = outer.rsplit('x').next().unwrap_or_default().parse()?;
        let bar = outer - self.script("return innerHeight").await?.as_u64().unwrap_or(outer);
        self.desktop.xdotool(&[
            "getactivewindow",
            "windowsize",
            &width.to_string(),
            &(u64::from(height) + bar).to_string(),
        ])?;
        self.expect("[innerWidth, innerHeight]", json!([width, height])).await
    }

    /// Saves the page as `screenshots/NAME.png` in the target folder, beside the binaries.
    pub async fn screenshot(&self, name: &str) -> Result<PathBuf> {
        let folder = binary("kartei")?.with_file_name("screenshots");
        std::fs::create_dir_all(&folder)?;
        let path = folder.join(name).with_extension("png");
        std::fs::write(&path, self.client.screenshot().await?)?;
        Ok(path)
    }

    /// Closes the window as a person would, and waits for the app to end.
    pub async fn quit(self) -> Result<()> {
        let process = self.process_id()?;
        self.keys("alt+F4")?;
        Self::wait_for_end(&process).await
    }

    /// Asks the app to end as a logout does, and waits for that.
    pub async fn terminate(self) -> Result<()> {
        let process = self.process_id()?;
        ensure!(self.desktop.command("kill").args(["-TERM", &process]).status()?.success());
        Self::wait_for_end(&process).await
    }

    fn process_id(&self) -> Result<String> {
        self.desktop.xdotool(&["getactivewindow", "getwindowpid"])
    }

    async fn wait_for_end(process_id: &str) -> Result<()> {
        let process = format!("/proc/{process_id}/exe");
        wait_until(async || {
            ensure!(std::fs::read_link(&process).is_err(), "the app is still running");
            Ok(())
        })
        .await
    }
}
