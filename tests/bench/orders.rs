//! Made-up orders of twelve fields. The same count gives the same file.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use fastrand::Rng;
use jiff::ToSpan;

const GIVEN_NAMES: &str = "Aiko André Bruno Cécile Dara Elif Farid Greta Hugo Inês Jonas Kaito Lucía Malik Nadia Oskar Paula René Tomás Yara";
const SYLLABLES: &str =
    "al bo cen dri ek fal gö hem in jo kar lé mon nes ov pra rin sto tel ur van wik xa yel zor ash";
const COUNTRIES: &str = "Belgium Chile Czechia Estonia Finland France Ghana Greece India Kenya Perú Portugal Réunion Sweden Vietnam";
const STATES: &str = "open billed picked delivered refunded";
const REMARKS: &str = "ring twice keep upright cold chain back entrance weekdays only receipt enclosed café parcel spare parts second try 東京";

pub(crate) fn write(folder: &Path, records: u32) -> Result<PathBuf> {
    let (path, mut dice) = (folder.join("orders.csv"), Rng::with_seed(1));
    let [given_names, syllables, countries, states, remarks] =
        [GIVEN_NAMES, SYLLABLES, COUNTRIES, STATES, REMARKS]
            .map(|list| Vec::from_iter(list.split(' ')));
    let name = |dice: &mut Rng| {
        let word = [(); 3].map(|()| pick(dice, &syllables)).concat();
        word[..1].to_uppercase() + &word[1..]
    };
    let cities: Vec<_> = (0..2_000).map(|_| name(&mut dice)).collect();
    let days: Vec<_> = jiff::civil::date(2015, 1, 1)
        .series(1.day())
        .take(4_000)
        .map(|day| day.to_string())
        .collect();

    let mut out = BufWriter::new(File::create(&path)?);
    writeln!(out, "order,customer,email,city,country,zip,quantity,price,ordered,status,paid,note")?;
    for order in 1..=records {
        let dice = &mut dice;
        write!(out, "{order},{} {},", pick(dice, &given_names), name(dice))?;
        write!(
            out,
            "user{}@example.com,{},{},",
            dice.u32(..10_000_000),
            pick(dice, &cities),
            pick(dice, &countries)
        )?;
        write!(
            out,
            "{:05},{},{}.{:02},",
            dice.u32(..100_000),
            dice.u32(1..500),
            dice.u32(..5_000),
            dice.u32(..100)
        )?;
        let note: Vec<_> = (0..dice.u32(..10)).map(|_| pick(dice, &remarks)).collect();
        writeln!(
            out,
            "{},{},{},{}",
            pick(dice, &days),
            pick(dice, &states),
            dice.bool(),
            note.join(" ")
        )?;
    }
    out.into_inner()?.sync_all()?;
    Ok(path)
}

/// 10,000 records of 500 short fields.
#[cfg(target_os = "linux")]
pub(crate) fn write_wide(folder: &Path) -> Result<PathBuf> {
    let (path, mut dice) = (folder.join("wide.csv"), Rng::with_seed(1));
    let mut out = BufWriter::new(File::create(&path)?);
    for line in 0..=10_000 {
        let cells = (0..500).map(|field| {
            if line == 0 { format!("field {field}") } else { dice.u32(..10_000_000).to_string() }
        });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join(","))?;
    }
    out.flush()?;
    Ok(path)
}

fn pick<'a>(dice: &mut Rng, list: &'a [impl AsRef<str>]) -> &'a str {
    list[dice.usize(..list.len())].as_ref()
}
