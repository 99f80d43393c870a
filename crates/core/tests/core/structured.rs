//! JSON and XML.

use kartei_core::{Destination, ImportOptions};

use crate::fixture::{Fixture, check, check_with, refusal};

#[tokio::test]
async fn json_keeps_its_own_types_and_nested_objects_become_dotted_fields() {
    let json = r#"[
        {"id": 9007199254740993, "zip": "10115", "at": "2024-02-29", "home": null, "tags": ["a", 1], "p": 1.50},
        {"id": 1e3, "home": {"town": "Åre", "geo": {"x": true}}, "p": 1.234, "p": 7}
    ]"#;
    let expected = [
        "id:integer|zip:text|at:date|tags:text|p:decimal|home.town:text|home.geo.x:boolean|p 2:integer",
        r#"9007199254740993|10115|2024-02-29|["a",1]|1.50|||"#,
        "1000||||1.234|Åre|true|7",
    ];
    check(json, &expected, &["“zip” is text, because the file has its numbers in quotes"]).await;
}

#[tokio::test]
async fn json_records_are_found_in_any_usual_shape() {
    let expected = ["a:integer", "1", "2"];
    check("{\"a\":1}\r\n\r\n{\"a\":2}", &expected, &[]).await;
    check("\u{feff}[[\"a\"],[1],[2],]", &expected, &[]).await;
    check("[\"a\"]\n[1]\n[2]\n", &expected, &[]).await;
    let wrapped = "{\"links\":[{\"next\":0}],\n\"data\":{\"items\":[{\"a\":1},{\"a\":2}]}}";
    check(wrapped, &expected, &["left out on line 1", "also has “links”"]).await;
    check("{\"a\":1}", &expected[..2], &[]).await;
    check("[\"x\",\"y\"]", &["value:text", "x", "y"], &[]).await;
    check("[a],[b]\nx,y\n", &["[a]:text|[b]:text", "x|y"], &[]).await;
}

#[tokio::test]
async fn xml_records_are_the_outermost_elements_that_repeat() {
    let xml = r#"<?xml version="1.0"?><shop xmlns:n="urn:n"><title>Stock</title><list>
        <item id="007"><n:name>A &amp; <![CDATA[<B>]]></n:name><tag>x</tag><tag>y</tag><size unit="cm">3</size></item>
        <item id="8"><n:name>
            Caf&#233;
        </n:name><size/></item></list></shop>"#;
    let expected = [
        "id:text|name:text|tag:text|tag 2:text|size.unit:text|size:integer",
        "007|A & <B>|x|y|cm|3",
        "8|Café||||",
    ];
    check(xml, &expected, &["left out on line 1"]).await;
    check("<all><one><a>1</a></one></all>", &["a:integer", "1"], &[]).await;
    check(
        "<t><row><field name='a'>1</field><field name='b'>2</field></row></t>",
        &["a:integer|b:integer", "1|2"],
        &[],
    )
    .await;
    check(
        b"<?xml version='1.0' encoding='ISO-8859-2'?><l><w>\xb3</w><w>x</w></l>",
        &["w:text", "ł", "x"],
        &[],
    )
    .await;
}

#[tokio::test]
async fn entities_are_neither_expanded_nor_fetched() {
    let fixture = Fixture::empty().await;
    let secret = fixture.folder.path().join("secret.txt");
    std::fs::write(&secret, "hidden").unwrap();
    for definition in ["\"ha ha\"".to_owned(), format!("SYSTEM \"file://{}\"", secret.display())] {
        let xml = format!("<!DOCTYPE l [<!ENTITY e {definition}>]>\n<l><r><a>&e;</a></r></l>");
        assert!(refusal(xml).await.contains("line 2 is not valid XML: it uses the entity &e;"));
    }
}

#[tokio::test]
async fn what_is_broken_or_past_a_limit_is_refused_with_its_line() {
    let wide: Vec<_> = (0..1_001).map(|key| format!("{{\"k{key}\":1}}")).collect();
    let cases = [
        ("{\"a\":1}\n{\"a\":".to_owned(), "line 2 is not valid JSON"),
        (
            "[{\"a\":1},\n{\"a\":undefined}]".to_owned(),
            "line 2 is not valid JSON: unexpected text at character 6",
        ),
        ("```json\n[]\n```".to_owned(), "copied from Markdown"),
        ("[]".to_owned(), "it is empty"),
        ("[".repeat(10_000), "nested more than 64 deep"),
        (wide.join("\n"), "with line 1001 it has more than the 1000 fields"),
        ("<l><r>1</r>\n<r>2</r>".to_owned(), "line 2 is not valid XML"),
        ("<l><r>1</x></l>".to_owned(), "line 1 is not valid XML"),
        (format!("<?xml version='1.0'?>{}", "<a>".repeat(10_000)), "nested more than 64 deep"),
        (format!("a\n{}", "x".repeat(17 << 20)), "line 2 is over 16 MB"),
    ];
    for (content, part) in cases {
        let error = refusal(content).await;
        assert!(error.contains(part), "{error}");
    }
}

#[tokio::test]
async fn an_update_leaves_the_fields_whose_keys_a_record_lacks() {
    let fixture = Fixture::with("id,a,b\n1,x,p\n2,y,q\n").await;
    let update = Destination::Update { table: fixture.table().id, key: fixture.field("id") };
    let json = r#"[{"id":1,"a":null,"b":"r"},{"id":2,"b":"s"}]"#;
    fixture.import(json, ImportOptions::default(), update).await.unwrap();
    assert_eq!(fixture.all().await, ["1||r", "2|y|s"]);
}

#[tokio::test]
async fn two_places_with_one_name_never_share_a_field() {
    let expected =
        |name: &str| [format!("{name}:integer|{name} 2:integer"), "1|2".into(), "|3".into()];
    for (content, name) in [
        (r#"[{"b":{"c":1},"b.c":2},{"b.c":3}]"#, "b.c"),
        ("<r><i id='1'><id>2</id></i><i><id>3</id></i></r>", "id"),
        ("<r><i><h:n>1</h:n><w:n>2</w:n></i><i><w:n>3</w:n></i></r>", "n"),
    ] {
        check(content, &expected(name).each_ref().map(String::as_str), &[]).await;
    }
}

#[tokio::test]
async fn an_object_of_like_objects_has_a_record_under_each_key() {
    check(r#"{"u1":{"n":1},"u2":{"n":2}}"#, &["key:text|n:integer", "u1|1", "u2|2"], &[]).await;
    check(r#"{"a":{"n":1},"b":{"m":2}}"#, &["a.n:integer|b.m:integer", "1|2"], &[]).await;
}

#[tokio::test]
async fn a_data_frame_is_the_same_table_in_each_of_its_layouts() {
    let expected = ["town:text|rain:decimal", "Ulm|1.5", "Graz|"];
    for json in [
        r#"{"town":{"0":"Ulm","1":"Graz"},"rain":{"0":1.5,"1":null}}"#,
        r#"{"town":["Ulm","Graz"],"rain":[1.5,null]}"#,
        r#"{"data":[["Ulm",1.5],["Graz",null]],"index":[0,1],"columns":["town","rain"]}"#,
        r#"{"fields":[{"name":"town","type":"str"},{"name":"rain"}],"rows":[["Ulm",1.5],["Graz"]]}"#,
    ] {
        check(json, &expected, &[]).await;
    }
    let described = r#"{"schema":{"fields":[{"name":"n"},{"name":"m"}]},"data":[{"n":1,"m":2}]}"#;
    check(described, &["n:integer|m:integer", "1|2"], &["(“schema”)"]).await;
}

#[tokio::test]
async fn the_labels_of_a_data_frames_rows_make_a_field_unless_they_only_count() {
    let expected = ["index:integer|n:integer", "4|1", "9|2"];
    check(r#"{"n":{"4":1,"9":2}}"#, &expected, &[]).await;
    check(r#"{"columns":["n"],"index":[4,9],"data":[[1],[2]]}"#, &expected, &[]).await;
    let named = r#"{"n":{"Ulm":1,"Graz":2},"land":{"Ulm":"DE","Graz":"AT"}}"#;
    check(
        named,
        &["index:text|n:integer|land:text", "Ulm|1|DE", "Graz|2|AT"],
        &["could be records"],
    )
    .await;
}

#[tokio::test]
async fn keys_that_could_be_columns_or_records_are_remarked_on_and_can_be_turned() {
    let json = r#"{"low":{"May":8,"June":11},"high":{"May":19,"June":23}}"#;
    let by_records = ["key:text|May:integer|June:integer", "low|8|11", "high|19|23"];
    check(json, &by_records, &["could be columns"]).await;
    let options = ImportOptions { is_by_columns: Some(true), ..Default::default() };
    let by_columns = ["index:text|low:integer|high:integer", "May|8|19", "June|11|23"];
    check_with(options, json, &by_columns, &[]).await;
}

#[tokio::test]
async fn nan_is_blank_and_infinity_is_text_but_only_outside_strings() {
    let json = "{\"s\":\"a \\\" NaN\",\"v\":-1.5e-3}\n{\"s\":-Infinity,\"v\":NaN}\n";
    check(json, &["s:text|v:decimal", "a \" NaN|-0.0015", "-Infinity|"], &["NaN is read as blank"])
        .await;
    check(r#"[{"s":"NaN"}]"#, &["s:text", "NaN"], &[]).await;
}

#[tokio::test]
async fn a_data_frame_may_have_years_for_names_and_lists_or_infinities_for_values() {
    check(
        r#"{"2023":{"0":1,"1":2},"2024":{"0":3,"1":4}}"#,
        &["2023:integer|2024:integer", "1|3", "2|4"],
        &[],
    )
    .await;
    let expected = ["n:integer|tags:text", r#"1|["a"]"#, "2|[]"];
    check(r#"{"n":[1,2],"tags":[["a"],[]]}"#, &expected, &[]).await;
    check(r#"{"n":{"0":1,"1":2},"tags":{"0":["a"],"1":[]}}"#, &expected, &[]).await;
    let remarks = ["has NaN or Infinity", "(“Infinity”); kept as written and flagged"];
    check(r#"{"p":[0.5,Infinity]}"#, &["p:decimal", "0.5", "!Infinity"], &remarks).await;
}

#[tokio::test]
async fn names_beside_rows_do_not_hide_a_longer_list() {
    let json = r#"{"fields":["a"],"rows":[[1]],"items":[{"n":1},{"n":2}],"page":1}"#;
    check(json, &["n:integer", "1", "2"], &["left out", "also has “rows”"]).await;
}
