//! `kartei-cli source`.

use anyhow::Result;
use kartei_tests::{Finished, Sandbox};

use super::site::Service;

/// On several threads, since the service has to answer while a command blocks this one.
#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_source_is_added_refreshed_and_asked_about_in_a_copy() -> Result<()> {
    let (home, service) = (Sandbox::new()?, Service::start().await?);
    let url = service.put("/stock.csv", "sku,count\n007,1\n");
    let run = |line: &str| -> Result<Finished> {
        let mut command =
            home.cli_command(&Vec::from_iter(["source"].into_iter().chain(line.split(' '))))?;
        Ok(command.env("KARTEI_TOKEN", "for sync alone").output()?.into())
    };
    let wrong = run(&format!("add d.kartei stock {url} --key id"))?;
    assert!(
        wrong.code == Some(1)
            && wrong.stderr.contains("The columns are: sku, count.")
            && !home.home().join("d.kartei").exists(),
        "{wrong:?}"
    );
    assert_eq!(
        run(&format!("add d.kartei stock {url} --key sku"))?.stdout,
        "Added 1 record to “stock”.\n"
    );

    service.put("/stock.csv", "sku,count\n008,2\n");
    assert_eq!(
        run("refresh d.kartei stock")?.stdout,
        "1 added, 0 updated, 1 gone from the source.\n"
    );
    assert_eq!(
        home.cli(&["query", "d.kartei", "stock", "--format", "csv"])?,
        "sku,count,Gone from source\n007,1,true\n008,2,\n"
    );
    assert!(service.requests.lock().iter().all(|headers| !headers.contains_key("authorization")));

    std::fs::copy(home.home().join("d.kartei"), home.home().join("copy.kartei"))?;
    let refused = run("refresh copy.kartei stock")?;
    assert!(
        refused.code == Some(1)
            && refused.stderr.contains(&url)
            && service.requests.lock().len() == 3,
        "{refused:?}"
    );
    assert_eq!(
        [run("refresh copy.kartei stock --allow")?.code, run("refresh copy.kartei stock")?.code],
        [Some(0); 2]
    );
    Ok(())
}
