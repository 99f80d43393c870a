use kartei_core::{
    Destination, Edit, Field, FieldType, Import, ImportOptions, ImportReport, ImportSource,
    Monitor, Origin, Query, Result,
};

use crate::fixture::Fixture;

async fn merge(fixture: &Fixture, csv: &str, key: Option<&str>) -> Result<ImportReport> {
    let table = fixture.table();
    let destination = match key {
        Some(key) => Destination::Update { table: table.id, key: table.field_named(key)?.id },
        None => Destination::Append(table.id),
    };
    fixture.import(csv, ImportOptions::default(), destination).await
}

#[tokio::test]
async fn appended_values_keep_their_meaning_whatever_the_convention() {
    let fixture = Fixture::with("p;d\n1.000,5;31.01.2020\n").await;
    assert_eq!(fixture.lines(Query { search: "2020".into(), ..Query::default() }).await.len(), 1);

    merge(&fixture, "D,extra,p\n02/03/2020,x,1.250\n02/13/2020,y,0.5\n", None).await.unwrap();

    let expected = ["1000.5|2020-01-31|", "1.250|2020-02-03|x", "0.5|2020-02-13|y"];
    assert_eq!(fixture.lines(Query { search: "2020".into(), ..Query::default() }).await, expected);
}

#[tokio::test]
async fn a_key_updates_matches_and_adds_the_rest() {
    let fixture = Fixture::with("id,a,b\n1.0,x,p\n2.0,y,q\n").await;

    let report = merge(&fixture, "id,a\n2,\n3,z\n,w\n", Some("id")).await.unwrap();

    assert_eq!((report.added, report.updated), (2, 1));
    assert_eq!(fixture.all().await, ["1.0|x|p", "2||q", "3|z|", "|w|"]);
}

#[tokio::test]
async fn a_key_that_is_missing_or_not_unique_changes_nothing() {
    let fixture = Fixture::with("id,a\n1,x\n2,y\n2,z\n").await;

    for (csv, part) in [
        ("a\nq\n", "no column “id”"),
        ("id,a\n1,q\n1,r\n", "on line 3 is on an earlier line"),
        ("id,a\n2,q\n", "several records"),
    ] {
        let error = merge(&fixture, csv, Some("id")).await.unwrap_err();
        assert!(error.to_string().contains(part), "{error}");
    }
    assert_eq!(fixture.all().await, ["1|x", "2|y", "2|z"]);
}

#[tokio::test]
async fn an_append_says_what_it_assumed() {
    let fixture = Fixture::with("p;d\n1,5;31.01.2020\n").await;
    for (csv, remark) in [
        ("p,x\n1.234,a\n", "two ways"),
        ("d\n03/04/2024\n", "like those that it has"),
        ("other\n1\n", "new fields"),
    ] {
        let warnings = merge(&fixture, csv, None).await.unwrap().warnings;
        assert!(
            matches!(&warnings[..], [only] if only.to_string().contains(remark)),
            "{warnings:?}"
        );
    }
}

/// Updates `t` by `id`. Once the import has read the table, `meanwhile` is written.
async fn merge_overtaken_by(fixture: &Fixture, csv: &str, meanwhile: Edit) -> Result<()> {
    let file = ImportSource::file(fixture.file(csv));
    let import = Import::prepare(file, ImportOptions::default(), Monitor::default()).await?;
    let database = fixture.database.clone();
    let meanwhile = std::sync::Mutex::new(Some(meanwhile));
    // The second reading of the file is the last 70%.
    let monitor = Monitor::new(Default::default(), move |fraction| {
        if let Some(edit) = meanwhile.lock().unwrap().take_if(|_| fraction > 0.31) {
            let writing = database.write(Origin::Window, edit);
            tokio::runtime::Handle::current().block_on(writing).unwrap();
        }
    });
    let destination = Destination::Update { table: fixture.table().id, key: fixture.field("id") };
    import.to(destination).run(&fixture.database, monitor).await.map(drop)
}

#[tokio::test]
async fn an_import_takes_up_the_keys_and_fields_that_changed_while_it_ran() {
    let start = async || Fixture::with("id,a\n1,x\n").await;

    let fixture = start().await;
    let cells = vec![(fixture.field("id"), "2".into())];
    let add = Edit::AddRecord { table: fixture.table().id, cells };
    merge_overtaken_by(&fixture, "id,a\n2,y\n", add).await.unwrap();
    assert_eq!(fixture.all().await, ["1|x", "2|y"]);

    let fixture = start().await;
    let cells = vec![fixture.cell(fixture.row(0).await, "id", "7")];
    let rekey = Edit::SetCells { table: fixture.table().id, cells };
    merge_overtaken_by(&fixture, "id,a\n1,y\n", rekey).await.unwrap();
    assert_eq!(fixture.all().await, ["7|x", "1|y"]);

    let fixture = start().await;
    let field = Field::new("b", FieldType::Text);
    let define =
        Edit::DefineField { table: fixture.table().id, field, renamed_choices: Vec::new() };
    merge_overtaken_by(&fixture, "id,b\n1,y\n", define).await.unwrap();
    assert_eq!(fixture.all().await, ["1|x|y"]);

    let fixture = Fixture::with("id,a,b\n1,x,y\n").await;
    let delete = Edit::DeleteField { table: fixture.table().id, field: fixture.field("a") };
    merge_overtaken_by(&fixture, "id,a\n2,z\n", delete).await.unwrap();
    assert_eq!(fixture.all().await, ["1|y|", "2||z"]);
}
