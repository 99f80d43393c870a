//! Kartei's own screens, by their roles and names. Rows and columns count from 1.

use anyhow::{Result, bail, ensure};

use crate::{Window, wait_until};

impl Window<'_> {
    pub async fn click_cell(&self, row: u32, column: u32) -> Result<()> {
        self.click(&cell(row, column)).await?;
        self.expect_cursor(row, column).await?;
        self.expect_focus("textarea").await
    }

    pub async fn right_click_cell(&self, row: u32, column: u32) -> Result<()> {
        self.right_click(&cell(row, column)).await
    }

    pub async fn expect_cursor(&self, row: u32, column: u32) -> Result<()> {
        self.expect(
            &format!("document.querySelector(`{}.cursor`) !== null", cell(row, column)),
            true,
        )
        .await
    }

    pub async fn expect_cell(&self, row: u32, column: u32, text: &str) -> Result<()> {
        self.expect_texts(&cell(row, column), &[text]).await
    }

    pub async fn expect_column(&self, column: u32, texts: &[&str]) -> Result<()> {
        self.expect_texts(&format!("[role=gridcell][aria-colindex='{}']", column + 1), texts).await
    }

    pub async fn expect_status(&self, text: &str) -> Result<()> {
        self.expect_texts("[role=status][aria-label=Records]", &[text]).await
    }

    pub async fn expect_alert(&self, part: &str) -> Result<()> {
        let expression = format!(
            "[...document.querySelectorAll('[role=alert]')].some((alert) => alert.textContent.includes({part:?}))"
        );
        self.expect(&expression, true).await
    }

    /// Types over what is in the text box with this label.
    pub async fn fill(&self, label: &str, text: &str) -> Result<()> {
        let input = format!("input[aria-label='{label}']");
        self.click(&input).await?;
        self.expect_focus(&input).await?;
        self.keys("ctrl+a")?;
        self.type_text(text)?;
        // Keys and clicks take different ways, so the next click could overtake these.
        if !text.ends_with(['\n', '\t']) {
            self.expect(&format!("document.querySelector(`{input}`).value"), text).await?;
        }
        Ok(())
    }

    /// Picks an option of the drop-down list with this label.
    pub async fn choose(&self, label: &str, option: &str) -> Result<()> {
        self.press(label).await?;
        self.press(option).await
    }

    /// Runs a command from the palette.
    pub async fn run_command(&self, label: &str) -> Result<()> {
        self.keys("ctrl+k")?;
        self.expect_focus(".palette input").await?;
        self.type_text(&format!("{label}\n"))?;
        self.expect_texts(".palette", &[]).await
    }

    /// Answers the system's file dialog.
    pub async fn pick_file(&self, title: &str, path: &std::path::Path) -> Result<()> {
        self.desktop.active_window(title).await?;
        self.keys("ctrl+l ctrl+a")?;
        self.type_text(&path.to_string_lossy())?;

        // The dialog ignores Enter until it has looked the path up, so Enter is pressed until the
        // dialog closes. The last press can come too late and reach the page, which must not act on it.
        self.script(IGNORE_ENTER_UNTIL_SHIFT).await?;
        wait_until(async || {
            if self.desktop.active_title()? == title {
                self.keys("Return")?;
                bail!("the dialog is still open");
            }
            Ok(())
        })
        .await?;

        // Keys arrive in order: once the page has seen Shift, no Enter is still on its way.
        wait_until(async || {
            self.keys("shift")?;
            let ignores_enter = self.script("return window.ignoresEnter").await?;
            ensure!(ignores_enter == false, "the page has not got the keyboard back");
            Ok(())
        })
        .await
    }
}

const IGNORE_ENTER_UNTIL_SHIFT: &str = "
    window.ignoresEnter = true;
    const onKey = (event) => {
        if (event.key === 'Enter') {
            event.preventDefault();
            event.stopImmediatePropagation();
        } else if (event.key === 'Shift') {
            window.removeEventListener('keydown', onKey, true);
            window.ignoresEnter = false;
        }
    };
    window.addEventListener('keydown', onKey, true);";

fn cell(row: u32, column: u32) -> String {
    format!("[role=row][aria-rowindex='{}'] [aria-colindex='{}']", row + 1, column + 1)
}
