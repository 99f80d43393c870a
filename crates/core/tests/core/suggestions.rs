//! What can be chosen for a column in a preview, and what is proposed there.

use kartei_core::{
    ColumnOptions, Destination, FieldType, Import, ImportOptions, ImportSource, KeyColumn, Monitor,
    PreviewedTable, suggest_options,
};

use crate::fixture::{Fixture, check_with};

/// Imports the files together, with all that is proposed for them.
async fn import_as_proposed(fixture: &Fixture, files: &[(&str, &str)]) {
    let sources = files
        .iter()
        .map(|(name, text)| ImportSource::in_memory(&format!("{name}.csv"), text.to_string()));
    let all =
        Import::prepare_together(sources.collect(), ImportOptions::default(), Monitor::default())
            .await
            .unwrap();
    let mut read = Vec::new();
    for (name, _) in files {
        let sheet = (files.len() > 1).then(|| name.to_string());
        let import = all.with_options(ImportOptions { sheet, ..Default::default() }).unwrap();
        read.push((import.preview(Monitor::default()).await.unwrap(), import));
    }
    let mut tables: Vec<_> = read
        .iter()
        .map(|(preview, import)| PreviewedTable { import: import.clone(), preview, into: None })
        .collect();
    let existing = KeyColumn::in_database(&fixture.database, Monitor::default()).await.unwrap();
    suggest_options(&mut tables, &existing);
    let mut imports = tables.into_iter().map(|table| table.import);
    let job = imports.next().unwrap().together_with(imports);
    job.run(&fixture.database, Monitor::default()).await.unwrap();
}

fn for_column(name: &str, chosen: ColumnOptions) -> ImportOptions {
    ImportOptions { columns: [(name.to_owned(), chosen)].into(), ..Default::default() }
}

#[tokio::test]
async fn words_for_nothing_are_blank_among_values_and_text_only_if_they_are_a_databases() {
    let fixture = Fixture::empty().await;
    let csv = "day,n,land,note\n2024-01-02,N/A,NA,NULL\nNULL,-,DE,-\nNULL,5,FR,fine\n";
    import_as_proposed(&fixture, &[("t", csv), ("u", "who\n\\N\nKim\n")]).await;
    let expected =
        ["day:date|n:integer|land:text|note:text", "2024-01-02||NA|", "||DE|-", "|5|FR|fine"];
    assert_eq!(fixture.dump("t").await, expected);
    assert_eq!(fixture.dump("u").await, ["who:text", "\\N", "Kim"]);
}

#[tokio::test]
async fn without_a_preview_such_words_are_kept_and_named() {
    let fixture = Fixture::empty().await;
    let csv = "n\n\\N\n\\N\nn/a\n5\n";
    let report =
        fixture.import(csv, ImportOptions::default(), Destination::FreeName).await.unwrap();
    assert_eq!(fixture.all().await, ["\\N", "\\N", "n/a", "5"]);
    assert_eq!(report.warnings[0].null_words(), ["\\N", "n/a"]);
}

#[tokio::test]
async fn choices_and_addresses_are_proposed_where_they_fit() {
    let fixture = Fixture::empty().await;
    let row = |n: usize| {
        format!(
            "item {n},{},a{n}@example.com,https://example.com/{n},p{n}.pdf,0{}\n",
            ["open", "done"][n % 2],
            n % 2
        )
    };
    let rows: String = (0..12).map(row).collect();
    import_as_proposed(
        &fixture,
        &[("t", &format!("name,state,mail,site,file,code\n{rows}x,open,n/a,,,\n"))],
    )
    .await;

    let dump = fixture.dump("t").await;
    assert_eq!(dump[0], "name:text|state:choice|mail:email|site:url|file:text|code:text");
    assert_eq!(dump[13], "x|open||||");
    let table = fixture.table();
    assert!(
        table.fields[1].settings.choices.iter().map(|choice| &choice.name).eq(["done", "open"])
    );
}

#[tokio::test]
async fn links_are_proposed_by_values_and_names_and_not_for_any_small_number() {
    let fixture = Fixture::empty().await;
    import_as_proposed(
        &fixture,
        &[("Countries", "code,name\nAT,Austria\nCH,Switzerland\nDE,Germany\n")],
    )
    .await;
    let files = [
        ("visits", "id,petId,pet name,weight,seen in\n1,2,Rex,1,AT\n2,2,Rex,3,ch\n3,1,Tom,2,DE\n"),
        ("pets", "id,name\n1,Tom\n2,Rex\n3,Bo\n"),
        ("pets 2023", "id,name\n1,Tom\n2,Rex\n3,Bo\n"),
    ];
    import_as_proposed(&fixture, &files).await;

    let visits = fixture.dump("visits").await;
    assert_eq!(
        visits[0],
        "id:integer|petId>pets.id|pet name:text|weight:integer|seen in>Countries.code"
    );
    assert_eq!(visits[2], "2|2|Rex|3|CH");
    assert_eq!(fixture.dump("pets").await[0], "id:integer|name:text");
    assert_eq!(fixture.dump("pets 2023").await[0], "id:integer|name:text");
}

#[tokio::test]
async fn a_column_that_is_left_out_is_nowhere_in_the_file() {
    let fixture = Fixture::empty().await;
    let options = for_column("pin", ColumnOptions { is_left_out: true, ..Default::default() });
    fixture.import("pin,who\nsesame,Kim\n", options.clone(), Destination::FreeName).await.unwrap();
    let append = Destination::Append(fixture.table().id);
    fixture.import("who,pin\nLee,sesame\n", options.clone(), append).await.unwrap();
    assert_eq!(fixture.dump("t").await, ["who:text", "Kim", "Lee"]);

    let error = fixture.import("pin\n1\n", options, Destination::FreeName).await.unwrap_err();
    assert!(error.to_string().contains("all of its columns are left out"));
    fixture.database.close().await.unwrap();
    let stored = std::fs::read(fixture.database.path()).unwrap();
    assert!(!stored.windows(6).any(|bytes| bytes == b"sesame"));
}

#[tokio::test]
async fn a_chosen_type_takes_more_than_is_inferred_and_reports_the_rest() {
    let typed = |kind| for_column("v", ColumnOptions { kind: Some(kind), ..Default::default() });
    let dates = ["v:date", "2024-03-25", "!20241399"];
    check_with(typed(FieldType::Date), "v\n20240325\n20241399\n", &dates, &["line 3 (“20241399”)"])
        .await;
    check_with(typed(FieldType::Boolean), "v\n1\nn\n", &["v:boolean", "true", "false"], &[]).await;
    let in_capitals = "v\nSÍ\nNÃO\nSÌ\n";
    check_with(
        typed(FieldType::Boolean),
        in_capitals,
        &["v:boolean", "true", "false", "true"],
        &[],
    )
    .await;
    let emails = ["v:email", "a@example.com", "!ask"];
    check_with(typed(FieldType::Email), "v\na@example.com\nask\n", &emails, &["line 3 (“ask”)"])
        .await;

    let many: String = (0..101).map(|n| format!("kind {n}\n")).collect();
    let fixture = Fixture::empty().await;
    let report = fixture
        .import(format!("v\n{many}"), typed(FieldType::Choice), Destination::FreeName)
        .await
        .unwrap();
    assert!(report.warnings[0].to_string().contains("more different values than are made choices"));
}
