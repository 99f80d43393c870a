use jiff::{SignedDuration, Timestamp};
use kartei_core::{Backups, Database, Edit, Error, Monitor, Origin};

use crate::fixture::Fixture;

impl Fixture {
    fn backups(&self) -> Backups {
        Backups::new(self.folder.path().join("backups"))
    }

    async fn set_first(&self, text: &str) -> kartei_core::Result<()> {
        self.set(self.row(0).await, "a", text).await
    }

    async fn restore_latest(&mut self) {
        let path = self.folder.path().join("restored.kartei");
        self.backups().list().unwrap()[0].restore(&path).await.unwrap();
        self.database = Database::open(&path).await.unwrap();
    }
}

#[tokio::test]
async fn backups_are_made_hourly_after_changes_and_thinned_out() {
    let mut fixture = Fixture::with("a\nx\n").await;
    let at = |hours: i64| Timestamp::UNIX_EPOCH + SignedDuration::from_hours(hours);
    let backups = fixture.backups();
    for (hours, text) in (0..16).map(|n| (n * 12, n.to_string())).chain([(180, "too soon".into())])
    {
        fixture.set_first(&text).await.unwrap();
        backups.make_if_due(&fixture.database, at(hours), Monitor::default()).await.unwrap();
    }
    let times = || Vec::from_iter(backups.list().unwrap().iter().map(|backup| backup.made));
    assert_eq!(times(), [180, 168, 156, 144, 132, 108, 84, 60].map(at));

    for hours in [200, 300] {
        backups.make_if_due(&fixture.database, at(hours), Monitor::default()).await.unwrap();
    }
    assert_eq!(times()[0], at(200));
    fixture.restore_latest().await;
    assert_eq!(fixture.all().await, ["too soon"]);
    assert!(matches!(
        backups.list().unwrap()[0].restore(fixture.database.path()).await,
        Err(Error::AlreadyExists { .. })
    ));
}

#[cfg(unix)]
#[tokio::test]
async fn a_file_that_is_moved_while_open_takes_no_more_edits_and_has_all_the_earlier_ones() {
    let mut fixture = Fixture::with("a\nx\n").await;
    fixture.set_first("kept").await.unwrap();
    let moved = fixture.folder.path().join("moved.kartei");
    std::fs::rename(fixture.database.path(), &moved).unwrap();
    assert!(matches!(fixture.set_first("refused").await, Err(Error::Vanished { .. })));

    fixture.database.close().await.unwrap();
    fixture.database = Database::open(&moved).await.unwrap();
    assert_eq!(fixture.all().await, ["kept"]);
}

#[cfg(unix)]
#[tokio::test]
async fn a_file_that_is_deleted_while_open_can_be_rescued_by_a_backup() {
    let mut fixture = Fixture::with("a\nx\n").await;
    fixture.set_first("kept").await.unwrap();
    std::fs::remove_file(fixture.database.path()).unwrap();
    assert!(matches!(fixture.set_first("refused").await, Err(Error::Vanished { .. })));

    fixture.backups().make(&fixture.database, Timestamp::now(), Monitor::default()).await.unwrap();
    fixture.restore_latest().await;
    assert_eq!(fixture.all().await, ["kept"]);
}

#[tokio::test]
async fn a_damaged_database_makes_no_backup() {
    let mut fixture = Fixture::with(format!("a\n{}", "some text\n".repeat(5_000))).await;
    let path = fixture.database.path().to_owned();
    fixture.database.close().await.unwrap();
    let mut bytes = std::fs::read(&path).unwrap();
    let length = bytes.len();
    bytes[length - 50_000..].fill(0xff);
    std::fs::write(&path, bytes).unwrap();

    fixture.database = Database::open(&path).await.unwrap();
    let refusal = fixture
        .backups()
        .make(&fixture.database, Timestamp::now(), Monitor::default())
        .await
        .unwrap_err();
    assert!(refusal.to_string().contains("damaged"), "{refusal}");
    assert_eq!(fixture.backups().list().unwrap(), []);
}

#[tokio::test]
async fn another_programs_write_is_announced_with_its_definitions() {
    let fixture = Fixture::with("a\nx\n").await;
    let (mut notices, other) =
        (fixture.database.subscribe(), Database::open(fixture.database.path()).await.unwrap());
    other.write(Origin::CommandLine, Edit::CreateTable { name: "new".into() }).await.unwrap();

    assert_eq!(notices.recv().await.unwrap().origin, Origin::Elsewhere);
    assert!(fixture.database.table_named("new").is_ok());
    assert_eq!(fixture.database.next_steps(), other.next_steps());
}

#[tokio::test]
async fn a_folder_that_a_cloud_service_syncs_is_warned_of() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(home.path().join("Shared/.stfolder")).unwrap();
    for (folder, service) in [
        ("OneDrive - Club/Lists", Some("OneDrive")),
        ("Shared/Lists", Some("Syncthing")),
        ("Dropboxes", None),
    ] {
        let folder = home.path().join(folder);
        std::fs::create_dir_all(&folder).unwrap();
        let warning = Database::create(&folder.join("d.kartei")).await.unwrap().cloud_warning();
        let named = warning.as_ref().and_then(|warning| warning.split(' ').nth(7));
        assert_eq!(named, service);
    }
}
