use std::fs;
use std::io::Read;
use std::process::Stdio;

use anyhow::{Context, Result};
use kartei_tests::{Finished, Sandbox, wait_until};
use serde_json::{Value, json};

const TOWNS: &str = "town,zip,people,area,capital,founded\nÉvry,00742,54000,8.30,no,1965-01-01\nBern,3000,134000,51.62,yes,\nadorf,08626,4800,,no,1293-05-01\n";

fn towns() -> Result<Sandbox> {
    let home = Sandbox::new()?;
    home.write("towns.csv", TOWNS)?;
    assert_eq!(
        home.cli(&["import", "d.kartei", "towns.csv"])?,
        "Imported 3 records into “towns”.\n"
    );
    Ok(home)
}

fn query(home: &Sandbox, flags: &[&str]) -> Result<String> {
    home.cli(&[&["query", "d.kartei", "towns"], flags].concat())
}

#[track_caller]
fn assert_fails(finished: &Finished, code: i32, part: &str) {
    assert!(
        finished.code == Some(code) && finished.stdout.is_empty() && finished.stderr.contains(part),
        "{finished:?}"
    );
}

#[test]
fn query_prints_each_format() -> Result<()> {
    let home = towns()?;
    let bern = r#"{"town":"Bern","zip":"3000","people":134000,"area":51.62,"capital":true,"founded":null}"#;
    assert_eq!(
        query(&home, &["--where", "capital=true", "--format", "json"])?,
        format!("[\n{bern}\n]\n")
    );
    assert_eq!(
        query(&home, &["--where", "town = Bern", "--format", "jsonl"])?,
        format!("{bern}\n")
    );
    assert_eq!(query(&home, &["--offset", "9", "--format", "json"])?, "[]\n");
    assert_eq!(
        query(&home, &["--search", "evry", "--format", "csv"])?,
        "town,zip,people,area,capital,founded\nÉvry,00742,54000,8.30,false,1965-01-01\n"
    );
    assert_eq!(
        query(&home, &["--sort", "town:desc", "--limit", "2"])?,
        "town  zip    people   area  capital  founded\nÉvry  00742   54000   8.30  false    1965-01-01\nBern  3000   134000  51.62  true\n"
    );
    assert_eq!(query(&home, &["--where", "people>=54000", "--where", "town~E", "--count"])?, "2\n");
    assert_eq!(
        query(&home, &["--group", "capital", "--format", "csv"])?,
        "capital,count\nfalse,2\ntrue,1\n"
    );
    assert_eq!(home.list("")?, ["d.kartei", "towns.csv"]);
    Ok(())
}

#[test]
fn set_delete_and_field_are_undone_and_redone_one_by_one() -> Result<()> {
    let home = towns()?;
    let all = || query(&home, &["--format", "csv"]);
    let start = all()?;
    let set = home.try_cli(&[
        "set",
        "d.kartei",
        "towns",
        "--where",
        "people>5000",
        "area=",
        "people=a=lot",
    ])?;
    assert!(
        set.stdout == "Updated 2 records.\n" && set.stderr.contains("not a whole number"),
        "{set:?}"
    );
    home.cli(&["delete", "d.kartei", "towns", "--where", "town=Bern"])?;
    home.cli(&["field", "d.kartei", "towns", "capital", "--type", "text"])?;
    let end = "town,zip,people,area,capital,founded\nÉvry,00742,a=lot,,no,1965-01-01\nadorf,08626,4800,,no,1293-05-01\n";
    assert_eq!(all()?, end);

    for (step, expected) in [("undo", start.as_str()), ("redo", end)] {
        (0..3).try_for_each(|_| home.cli(&[step, "d.kartei"]).map(drop))?;
        assert_eq!(all()?, expected);
    }
    assert_fails(&home.try_cli(&["redo", "d.kartei"])?, 1, "nothing to redo");
    assert_fails(&home.try_cli(&["delete", "d.kartei", "towns"])?, 2, "--where");
    Ok(())
}

#[test]
fn schema_lists_tables_and_types() -> Result<()> {
    let schema: Value =
        serde_json::from_str(&towns()?.cli(&["schema", "d.kartei", "--format", "json"])?)?;
    let fields = [
        ("town", "text"),
        ("zip", "text"),
        ("people", "integer"),
        ("area", "decimal"),
        ("capital", "boolean"),
        ("founded", "date"),
    ];
    let fields = fields.map(|(name, kind)| json!({ "name": name, "type": kind }));
    assert_eq!(schema, json!({ "tables": [{ "name": "towns", "records": 3, "fields": fields }] }));
    Ok(())
}

#[test]
fn import_takes_its_flags_and_warns_on_standard_error() -> Result<()> {
    let home = Sandbox::new()?;
    home.write("towns.txt", b"03/04/2024:-:\xe9\n")?;
    let flags = [
        "import",
        "d.kartei",
        "towns.txt",
        "--no-header",
        "--delimiter",
        ":",
        "--null",
        "-",
        "--encoding",
        "iso-8859-7",
    ];
    assert!(
        home.try_cli(&[&flags[..], &["--table", "first"]].concat())?
            .stderr
            .contains("--date-order")
    );
    home.cli(&[&flags[..], &["--date-order", "mdy"]].concat())?;
    home.cli(&[&flags[..], &["--date-order", "dmy", "--append"]].concat())?;
    assert_eq!(
        query(&home, &["--format", "csv"])?,
        "Field 1,Field 2,Field 3\n2024-03-04,,ι\n2024-04-03,,ι\n"
    );
    Ok(())
}

#[test]
fn import_names_the_flag_for_each_guess_and_takes_it() -> Result<()> {
    let home = Sandbox::new()?;
    home.write("t.csv", "k,day,pin\nx,\\N,1\ny,2024-05-06,2\nTotal,,3\n")?;
    let said = home.try_cli(&["import", "first.kartei", "t.csv"])?.stderr;
    assert!(said.contains("(“\\N”). Use --null '\\N'") && said.contains("--skip-totals"), "{said}");

    let import = ["import", "d.kartei", "t.csv", "--table", "towns"];
    let misspelt = home.try_cli(&[&import[..], &["--leave-out", "pni"]].concat())?.stderr;
    assert!(misspelt.contains("no column “pni”. Its columns are: k, day, pin."), "{misspelt}");
    let flags = ["--suggest", "--skip-totals", "--leave-out", "PIN", "--type", "k=choice"];
    home.cli(&[&import[..], &flags].concat())?;
    assert_eq!(query(&home, &["--format", "csv"])?, "k,day\nx,\ny,2024-05-06\n");
    assert!(home.cli(&["schema", "d.kartei"])?.contains("choice"));
    Ok(())
}

#[test]
fn all_sheets_includes_a_cover_note_whatever_other_flags_are_given() -> Result<()> {
    let home = Sandbox::new()?;
    let sheet = |name: &str, heading: &str, value: &str| {
        let rows = [heading, value]
            .map(|text| format!("<Row><Cell><Data ss:Type='String'>{text}</Data></Cell></Row>"));
        format!("<Worksheet ss:Name='{name}'><Table>{}</Table></Worksheet>", rows.concat())
    };
    let namespace = "urn:schemas-microsoft-com:office:spreadsheet";
    let sheets = sheet("Cover", "Stock", "All is as of May.") + &sheet("Units", "unit", "kg");
    home.write(
        "stock.xml",
        format!("<Workbook xmlns='{namespace}' xmlns:ss='{namespace}'>{sheets}</Workbook>"),
    )?;
    let by_default = home.try_cli(&["import", "one.kartei", "stock.xml"])?.stderr;
    assert!(by_default.contains("“Cover”, was taken for a note"), "{by_default}");

    let both = "Imported 1 record into “Cover”.\nImported 1 record into “Units”.\n";
    assert_eq!(home.cli(&["import", "a.kartei", "stock.xml", "--all-sheets"])?, both);
    assert_eq!(home.cli(&["import", "b.kartei", "stock.xml", "--all-sheets", "--suggest"])?, both);
    Ok(())
}

#[test]
fn all_tables_of_a_database_are_imported_unless_one_is_named() -> Result<()> {
    let home = Sandbox::new()?;
    rusqlite::Connection::open(home.home().join("shop.db"))?.execute_batch(
        "CREATE TABLE a (n INT); CREATE TABLE b (n INT); INSERT INTO b VALUES (1), (2);",
    )?;
    let all = home.cli(&["import", "d.kartei", "shop.db"])?;
    assert_eq!(all, "Imported 0 records into “a”.\nImported 2 records into “b”.\n");
    let one = home.cli(&["import", "d.kartei", "shop.db", "--table", "b", "--append"])?;
    assert_eq!(one, "Imported 2 records into “b”.\n");
    Ok(())
}

#[test]
fn bad_input_is_named_and_changes_nothing() -> Result<()> {
    let home = towns()?;
    home.write("photo.csv", b"\x89PNG\r\n\x1a\n")?;
    home.write("broken.csv", [&b"a\n"[..], "é\n".repeat(50_000).as_bytes(), b"\xff\n"].concat())?;
    fs::copy(home.home().join("d.kartei"), home.home().join("new.kartei"))?;
    rusqlite::Connection::open(home.home().join("new.kartei"))?.pragma_update(
        None,
        "user_version",
        99,
    )?;
    home.write("cut.kartei", &fs::read(home.home().join("d.kartei"))?[..9_000])?;
    let contents = || {
        home.list("")?
            .into_iter()
            .map(|name| Ok((fs::read(home.home().join(&name))?, name)))
            .collect::<Result<Vec<_>>>()
    };
    let before = contents()?;

    let cases: [(&[&str], i32, &str); 13] = [
        (&["schema", "cut.kartei"], 1, "“cut.kartei” is damaged"),
        (&["import", "x.kartei", "nothing.csv"], 1, "“nothing.csv” does not exist"),
        (&["import", "x.kartei", "photo.csv"], 1, "it is an image"),
        (&["import", "x.kartei", "broken.csv"], 1, "line 50002 is not valid UTF-8"),
        (&["import", "no/x.kartei", "towns.csv"], 1, "no” does not exist"),
        (&["import", "d.kartei", "towns.csv"], 1, "--append"),
        (&["import", "towns.csv", "towns.csv"], 1, "is not a Kartei database"),
        (&["import", "new.kartei", "towns.csv"], 1, "Update Kartei"),
        (&["query", "x.kartei", "towns"], 1, "does not exist"),
        (&["query", "d.kartei", "town"], 1, "The tables are: towns."),
        (&["query", "d.kartei", "towns", "--sort", "size"], 1, "There is no field “size”"),
        (&["query", "d.kartei", "towns", "--where", "people>many"], 1, "“many” is not a number"),
        (&["query", "d.kartei", "towns", "--where", "people"], 2, "FIELD OP VALUE"),
    ];
    for (arguments, code, part) in cases {
        assert_fails(&home.try_cli(arguments)?, code, part);
    }
    assert!(contents()? == before, "{:?}", home.list("")?);
    Ok(())
}

#[cfg(unix)]
#[test]
fn missing_permissions_are_named() -> Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    const NOBODY: u32 = 65_534;

    let home = towns()?;
    let set_mode = |name: &str, mode| {
        fs::set_permissions(home.home().join(name), fs::Permissions::from_mode(mode))
    };
    home.write("secret.csv", TOWNS)?;
    set_mode("secret.csv", 0o000)?;
    // Permissions do not bind root, and another user may not reach the target folder.
    let program = home.home().join("kartei-cli");
    assert!(
        std::process::Command::new("cp")
            .arg(kartei_tests::binary("kartei-cli")?)
            .arg(&program)
            .status()?
            .success()
    );
    set_mode("", 0o555)?;
    let run = |arguments: &[&str]| -> Result<Finished> {
        let mut command = std::process::Command::new(&program);
        if home.home().metadata()?.uid() == 0 {
            command.uid(NOBODY).gid(NOBODY);
        }
        Ok(command.args(arguments).current_dir(home.home()).output()?.into())
    };

    assert_fails(
        &run(&["import", "x.kartei", "secret.csv"])?,
        1,
        "not allowed to read “secret.csv”",
    );
    assert_fails(&run(&["import", "x.kartei", "towns.csv"])?, 1, "is read-only");
    assert_fails(&run(&["import", "d.kartei", "towns.csv", "--append"])?, 1, "is read-only");
    Ok(set_mode("", 0o755)?)
}

#[test]
fn a_closed_pipe_is_no_error() -> Result<()> {
    let home = Sandbox::new()?;
    home.write("t.csv", "a line that is long enough\n".repeat(20_000))?;
    home.cli(&["import", "d.kartei", "t.csv"])?;
    for format in ["table", "csv", "json"] {
        let mut query = home
            .cli_command(&["query", "d.kartei", "t", "--format", format])?
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        query.stdout.take().context("no pipe")?.read_exact(&mut [0])?;
        let finished = Finished::from(query.wait_with_output()?);
        assert_eq!((finished.code, finished.stderr.as_str()), (Some(0), ""), "{format}");
    }
    Ok(())
}

#[tokio::test]
async fn a_running_import_is_left_alone_and_a_killed_one_is_cleared_away() -> Result<()> {
    let home = towns()?;
    home.write("big.csv", "12345,some text\n".repeat(2_000_000))?;
    let record_tables = || -> Result<i64> {
        let count = "SELECT count(*) FROM sqlite_schema WHERE name GLOB '_kartei_records_*'";
        Ok(rusqlite::Connection::open(home.home().join("d.kartei"))?.query_row(
            count,
            [],
            |row| row.get(0),
        )?)
    };
    let mut import = home.cli_command(&["import", "d.kartei", "big.csv"])?.spawn()?;
    wait_until(async || (record_tables()? == 2).then_some(()).context("nothing is staged")).await?;

    assert_eq!(query(&home, &["--count"])?, "3\n");
    import.kill()?;
    import.wait()?;
    assert_eq!(record_tables()?, 2);

    assert!(!home.cli(&["schema", "d.kartei"])?.contains("big"));
    assert_eq!(record_tables()?, 1);
    assert_eq!(home.list("")?, ["big.csv", "d.kartei", "towns.csv"]);
    Ok(())
}

#[test]
fn rules_and_links_hold_on_the_command_line() -> Result<()> {
    let sandbox = Sandbox::new()?;
    sandbox.write("people.csv", "code,age\nA,30\nB,200\n")?;
    sandbox.write("orders.csv", "n,who\n1,A\n2,C\n")?;
    let run = |line: &str| sandbox.cli(&line.split(' ').collect::<Vec<_>>());
    run("import d.kartei people.csv")?;
    run("import d.kartei orders.csv")?;

    run("field d.kartei people age --max 120 --required")?;
    let refused = run("set d.kartei people --where code=A age=121").unwrap_err().to_string();
    assert!(refused.contains("Must be at most 120."), "{refused}");
    assert_eq!(run("query d.kartei people --flagged --format csv")?, "code,age\nB,200\n");

    run("field d.kartei orders who --type link --to people --key code")?;
    run("set d.kartei people --where code=A code=Z")?;
    assert_eq!(run("query d.kartei orders --format csv")?, "n,who\n1,Z\n2,C\n");
    Ok(())
}

#[test]
fn export_takes_the_filters_of_query_and_its_format_from_the_name() -> Result<()> {
    let home = Sandbox::new()?;
    home.write("t.csv", "k,n\n=a,1\nb,3\nc,2\n")?;
    let run = |line: &str| home.cli(&line.split(' ').collect::<Vec<_>>());
    run("import d.kartei t.csv")?;

    assert_eq!(
        run("export d.kartei t out.XLSX --where n<3 --sort n:desc")?,
        "Exported 2 records to “out.XLSX”.\n"
    );
    run("import d.kartei out.XLSX --sheet t")?;
    assert_eq!(run("query d.kartei out --format csv")?, "k,n\nc,2\n=a,1\n");

    assert_fails(&home.try_cli(&["export", "d.kartei", "t", "d.kartei"])?, 2, ".xlsx");
    assert_fails(
        &home.try_cli(&["export", "d.kartei", "t", "no/t.csv"])?,
        1,
        "its folder does not exist",
    );
    Ok(())
}
