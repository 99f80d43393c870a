//! Tables within gzip and zip files.

use std::io::{Cursor, Write};

use flate2::write::GzEncoder;
use kartei_core::{Destination, Import, ImportOptions, ImportSource, Monitor};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::fixture::{Fixture, check, check_with, refusal};

fn gzipped(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[tokio::test]
async fn any_format_is_read_from_within_gzip_or_zip() {
    let expected = ["n:integer", "1", "2"];
    check([gzipped("n\n1\n"), gzipped("2\n")].concat(), &expected, &[]).await;
    check(gzipped("[{\"n\":1},{\"n\":2}]"), &expected, &[]).await;
    let with_litter: [(&str, &[u8]); 4] = [
        ("__MACOSX/out/._list.csv", b"\0\x05\x16\x07"),
        ("README.txt", b"Saved on Monday by the shop"),
        ("logo.png", b"\x89PNG"),
        ("out/list.csv.gz", &gzipped("n\n1\n2\n")),
    ];
    check(zipped(&with_litter), &expected, &[]).await;
}

#[tokio::test]
async fn the_files_of_an_archive_are_its_sheets() {
    let archive = zipped(&[("cats.csv", b"c\n1\n"), ("dogs.tsv", b"d\n1\n2\n"), ("cows.csv", b"")]);
    let remarks = ["“cows.csv” was left out: it is empty", "also has “cats”"];
    check(&archive, &["d:integer", "1", "2"], &remarks).await;
    let options = ImportOptions { sheet: Some("cats.csv".into()), ..Default::default() };
    check_with(options, &archive, &["c:integer", "1"], &remarks[..1]).await;

    let fixture = Fixture::empty().await;
    let source = ImportSource::in_memory("pets.zip", archive);
    let import =
        Import::prepare(source, ImportOptions::default(), Monitor::default()).await.unwrap();
    let job = import.all_sheets(|_| ImportOptions::default());
    job.run(&fixture.database, Monitor::default()).await.unwrap();
    assert_eq!(fixture.sql("SELECT name FROM _kartei_tables ORDER BY position"), ["dogs", "cats"]);
}

#[tokio::test]
async fn a_table_is_named_without_either_extension() {
    let fixture = Fixture::empty().await;
    let source = ImportSource::in_memory("t.csv.gz", gzipped("n\n1\n"));
    let import =
        Import::prepare(source, ImportOptions::default(), Monitor::default()).await.unwrap();
    import.to(Destination::FreeName).run(&fixture.database, Monitor::default()).await.unwrap();
    assert_eq!(fixture.all().await, ["1"]);
}

#[tokio::test]
async fn an_archive_that_is_cut_short_or_has_no_table_is_refused() {
    let whole = gzipped("n\n1\n2\n3\n");
    assert!(refusal(&whole[..whole.len() - 6]).await.contains("damaged or cut short"));
    assert!(refusal(zipped(&[("a.pdf", b"%PDF-1.7")])).await.contains("a PDF document"));
    assert!(refusal(gzipped(gzipped(whole))).await.contains("a compressed archive"));
}

#[tokio::test]
async fn files_of_one_name_go_by_their_folders_and_no_table_is_taken_for_a_licence() {
    let archive =
        zipped(&[("2023/s.csv", b"n\n1\n"), ("2024/s.csv", b"n\n2\n"), ("license.csv", b"n\n3\n")]);
    check(archive, &["n:integer", "1"], &["also has “2024 s”, “license”"]).await;
}
