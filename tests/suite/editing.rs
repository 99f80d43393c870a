//! Nothing that is typed into the real window is lost, whatever happens next.

use anyhow::Result;
use kartei_tests::{Desktop, Finished, binary};

fn with_members() -> Result<Desktop> {
    let desktop = Desktop::start()?;
    desktop.write("members.csv", "code,name,fee\nA,Ann,1200.50\nB,Bob,2.25\nC,Cy,3.00\n")?;
    desktop.cli(&["import", "club.kartei", "members.csv"])?;
    desktop.cli(&["field", "club.kartei", "members", "code", "--unique"])?;
    Ok(desktop)
}

#[tokio::test]
async fn typing_on_past_a_refused_value_leaves_each_value_in_its_own_cell() -> Result<()> {
    let desktop = with_members()?;
    let app = desktop.launch(&["club.kartei"]).await?;
    for (row, delay) in [(1, "120"), (2, "25")] {
        app.click_cell(row, 1).await?;
        desktop.xdotool(&["type", "--delay", delay, "C\tDora\t7\t"])?;
        app.expect_cell(row, 3, "7").await?;
    }
    app.keys("ctrl+Return")?;
    app.type_text("D\tEve\t8\nE\tFay\t9\n")?;

    app.expect_column(3, &["7", "7", "3.00", "8", "9"]).await?;
    app.expect_alert("“C” was not saved as “code” of “A”. Must be unique").await?;
    app.expect_texts(".past-end", &["Type on to add a record"]).await?;
    app.expect_accessible().await?;
    app.screenshot("unsaved").await?;
    let stored = desktop.cli(&["query", "club.kartei", "members", "--format", "csv"])?;
    let stored: Vec<_> = stored.lines().skip(1).collect();
    assert_eq!(stored, ["A,Dora,7", "B,Dora,7", "C,Cy,3.00", "D,Eve,8", "E,Fay,9"]);
    Ok(())
}

#[tokio::test]
async fn a_right_click_on_the_selection_saves_what_is_being_typed() -> Result<()> {
    let desktop = with_members()?;
    let app = desktop.launch(&["club.kartei"]).await?;
    app.click_cell(3, 2).await?;
    app.keys("shift+Up shift+Up")?;
    app.type_text("Dora")?;
    app.expect("document.activeElement.value", "Dora").await?;

    app.right_click_cell(3, 2).await?;

    app.expect_column(2, &["Dora", "Bob", "Cy"]).await
}

#[tokio::test]
async fn an_empty_table_takes_a_paste_after_a_click_on_its_blank_area() -> Result<()> {
    let desktop = with_members()?;
    let app = desktop.launch(&["club.kartei"]).await?;
    app.click_cell(1, 2).await?;
    app.keys("ctrl+c")?;
    desktop.cli(&["delete", "club.kartei", "members", "--where", "fee>0"])?;
    app.expect_status("0 records").await?;

    app.click(".state h2").await?;
    app.keys("ctrl+v")?;

    app.expect_column(1, &["Ann"]).await
}

#[tokio::test]
async fn a_logout_closes_the_file_and_keeps_the_form_for_the_next_start() -> Result<()> {
    let desktop = with_members()?;
    let german = [("LC_ALL", "de_DE.UTF-8".to_owned())];
    let app = desktop.launch_program(&binary("kartei")?, &["club.kartei"], &german).await?;
    app.expect_cell(1, 3, "1.200,50").await?;
    app.click_cell(2, 2).await?;
    app.keys("shift+Return")?;
    app.expect_focus("form input").await?;
    app.type_text("\t\t1,250")?;
    app.expect("document.activeElement.value", "1,250").await?;
    app.expect_texts("[aria-label='Save state']", &["Editing"]).await?;

    app.terminate().await?;

    assert!(!desktop.home().join("club.kartei-wal").exists());
    let app = desktop.launch(&[]).await?;
    app.expect_cell(2, 3, "2.25").await?;
    app.screenshot("draft").await?;
    app.press("Restore").await?;
    app.press("Save").await?;
    app.expect_cell(2, 3, "1.250").await
}

#[tokio::test]
async fn a_read_only_file_says_so() -> Result<()> {
    let desktop = with_members()?;
    let path = desktop.home().join("club.kartei");
    let mut permissions = path.metadata()?.permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(path, permissions)?;

    let app = desktop.launch(&["club.kartei"]).await?;

    app.click_cell(1, 2).await?;
    app.type_text("x\t")?;
    app.expect_cursor(1, 3).await?;
    app.expect_cell(1, 2, "Ann").await?;
    app.expect_texts("[aria-label='Save state']", &["Read-only"]).await?;
    app.screenshot("read-only").await.map(drop)
}

#[test]
fn without_a_display_the_app_says_so() -> Result<()> {
    let finished =
        Finished::from(std::process::Command::new(binary("kartei")?).env_clear().output()?);
    assert!(finished.code == Some(1) && finished.stderr.contains("no display"), "{finished:?}");
    Ok(())
}

#[tokio::test]
async fn keeping_theirs_while_editing_a_conflicting_value_keeps_theirs() -> Result<()> {
    let desktop = with_members()?;
    let app = desktop.launch(&["club.kartei"]).await?;
    app.click_cell(2, 2).await?;
    app.type_text("Mine")?;
    app.expect("document.activeElement.value", "Mine").await?;
    desktop.cli(&["set", "club.kartei", "members", "--where", "code=B", "name=Theirs", "fee=9"])?;
    app.expect_cell(2, 3, "9").await?;
    app.keys("Return")?;
    app.expect_alert("It was changed elsewhere to “Theirs”").await?;

    app.press("Edit").await?;
    app.expect("document.activeElement.value", "Mine").await?;
    app.screenshot("conflicting-value").await?;
    app.press("Keep theirs").await?;

    app.expect_column(2, &["Ann", "Theirs", "Cy"]).await?;
    app.quit().await?;
    let stored = desktop.cli(&["query", "club.kartei", "members", "--format", "csv"])?;
    assert_eq!(stored.lines().nth(2), Some("B,Theirs,9"));
    Ok(())
}
