use anyhow::{Result, ensure};
use kartei_core::{
    Aggregate, CellEdit, Condition, Direction, Edit, Field, FieldType, Operator, Origin, Query,
    SortKey, Total, fold,
};

use super::{Bench, SCREENFUL, Target, print};
use crate::peer::quoted;
use crate::report::{ROUNDS, Rounds, milliseconds, verdict};

const FRAME: f64 = 1e3 / 60.0;

fn key(field: &Field, direction: Direction) -> SortKey {
    SortKey { field: field.id, direction }
}

impl Bench {
    pub(super) async fn sorts(&mut self, field: &Field) -> Result<()> {
        let (column, middle, far) = (self.column(field)?, self.records / 2, self.records / 10 * 9);
        let by = |direction| Query { sort: vec![key(field, direction)], ..Query::default() };
        let [mut first, mut reversed, mut again, mut jump] = [(); 4].map(|()| Rounds::default());
        while first.wants_more() {
            self.reopen().await?;
            first
                .time(async { Ok(self.show(by(Direction::Ascending), middle, field).await?.1) })
                .await?;
            reversed
                .time(async { Ok(self.show(by(Direction::Descending), middle, field).await?.1) })
                .await?;
            again
                .time(async { Ok(self.show(by(Direction::Ascending), middle, field).await?.1) })
                .await?;
            let (selection, _) = self.show(by(Direction::Ascending), 0, field).await?;
            jump.time(async { self.screenful(&selection, far, field) }).await?;
        }

        // The peers are timed on their quickest order, that of bytes, and Kartei is checked by DuckDB's ICU.
        let sql = |order: &str, offset| {
            format!(
                "SELECT {column}, * FROM t ORDER BY {column} {order} LIMIT {SCREENFUL} OFFSET {offset};"
            )
        };
        let (peers, collation) = (
            self.peers(|_| sql("", middle)).await?,
            if field.kind().is_text() { "COLLATE en" } else { "" },
        );
        for (work, rounds, order, offset, limit) in [
            (format!("First sort by `{}`", field.name), first, "ASC", middle, 2.0),
            ("… reversed".to_owned(), reversed, "DESC", middle, 0.05),
            ("… again".to_owned(), again, "ASC", middle, 0.05),
            ("… a jump in it".to_owned(), jump, "ASC", far, 0.05),
        ] {
            let mut expected = Rounds::default();
            expected
                .time(async { self.duckdb.ask(&sql(&format!("{collation} {order}"), offset)) })
                .await?;
            rounds.agrees_with(&expected, &work)?;
            print(&work, &rounds, &peers, Target::TimesDuckdb(limit));
        }
        Ok(())
    }

    pub(super) async fn searches(&mut self) -> Result<()> {
        let field = self.text()?;
        let (_, samples) = self.show(Query::default(), self.records / 2, &field).await?;
        let ends = samples.iter().map(|text| {
            fold(text)
                .chars()
                .rev()
                .take(6)
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .collect::<String>()
        });
        let mut needles: Vec<_> =
            ends.filter(|end| end.bytes().all(|byte| byte.is_ascii_lowercase())).collect();
        needles.sort();
        needles.dedup();
        ensure!(
            needles.len() >= 2 * ROUNDS,
            "“{}” has too few different words to search for",
            field.name
        );

        // The peers are timed on the text fields alone, and with accents left on.
        let texts = self.table.fields.iter().filter(|field| field.kind().is_text());
        let texts = texts.map(|field| self.column(field)).collect::<Result<Vec<_>>>()?;
        let sql = |function: &str, needle: &str| {
            let tests =
                texts.iter().map(|column| format!("{function}({column}) ILIKE '%{needle}%'"));
            format!("SELECT count(*) FROM t WHERE {};", Vec::from_iter(tests).join(" OR "))
        };
        let peers = self.peers(|round| sql("", &needles[round])).await?;
        let count = async |bench: &Self, needle: &String| {
            let (selection, _) =
                bench.show(Query { search: needle.clone(), ..Query::default() }, 0, &field).await?;
            Ok(vec![selection.rows.len().to_string()])
        };
        let (mut first, mut unused) = (Rounds::default(), needles[ROUNDS..].iter());
        while first.wants_more()
            && let Some(needle) = unused.next()
        {
            self.reopen().await?;
            first.time(count(self, needle)).await?;
        }
        let warm = Rounds::of(async |round| count(self, &needles[round]).await).await?;
        for (work, rounds, needles, target) in [
            ("First search", first, &needles[ROUNDS..], Target::TimesSqlite(2.0)),
            ("Search for other text", warm, &needles[..], Target::TimesDuckdb(0.2)),
        ] {
            rounds.agrees_with(
                &Rounds::of(async |round| self.duckdb.ask(&sql("strip_accents", &needles[round])))
                    .await?,
                work,
            )?;
            print(work, &rounds, &peers, target);
        }
        Ok(())
    }

    /// Each round has other operands.
    pub(super) async fn filter(&mut self) -> Result<()> {
        let (text, number) = (
            self.field("country", FieldType::is_text)?,
            self.field("quantity", FieldType::is_number)?,
        );
        let (_, values) = self.show(Query::default(), 0, &text).await?;
        let kartei = Rounds::of(async |round| {
            let conditions = [
                Condition::new(text.id, Operator::Equals, &values[round]),
                Condition::new(number.id, Operator::Greater, (250 + round).to_string()),
            ];
            Ok(vec![
                self.show(Query::matching(conditions), 0, &text).await?.0.rows.len().to_string(),
            ])
        });
        let (kartei, text, number) = (kartei.await?, self.column(&text)?, self.column(&number)?);
        let peers = self
            .peers(|round| {
                format!(
                    "SELECT count(*) FROM t WHERE {text} = {} AND {number} > {};",
                    quoted(&values[round]),
                    250 + round
                )
            })
            .await?;
        kartei.agrees_with(&peers[1], "filter")?;
        print("Filter by two conditions", &kartei, &peers, Target::TimesDuckdb(2.0));
        Ok(())
    }

    pub(super) async fn group(&mut self) -> Result<()> {
        let (text, number) = (self.field("city", FieldType::is_text)?, self.number()?);
        let totals = vec![Total { field: number.id, aggregate: Aggregate::Sum }];
        let query =
            Query { group: Some(key(&text, Direction::Ascending)), totals, ..Query::default() };
        self.show(query.clone(), 0, &text).await?;
        let kartei = Rounds::of(async |_| {
            let groups = self.show(query.clone(), 0, &text).await?.0.groups;
            let cents = |total: &str| (total.parse::<f64>().unwrap_or_default() * 100.0).round();
            let mut figures: Vec<_> = groups
                .iter()
                .map(|group| (group.range.len(), cents(&group.totals[0]) as i64))
                .collect();
            figures.sort_unstable();
            Ok(figures.into_iter().map(|(count, cents)| format!("{count} {cents}")).collect())
        });
        let (kartei, text, number) = (kartei.await?, self.column(&text)?, self.column(&number)?);
        let grouped = format!(
            "SELECT count(*) AS n, CAST(round(sum({number}) * 100) AS BIGINT) AS cents FROM t GROUP BY {text}"
        );
        let peers = self
            .peers(|_| format!("SELECT n || ' ' || cents FROM ({grouped}) ORDER BY n, cents;"))
            .await?;
        kartei.agrees_with(&peers[1], "group")?;
        print("Group, with count and sum", &kartei, &peers, Target::TimesDuckdb(2.0));
        Ok(())
    }

    /// Gives a record a value that none has, in the field that the view is sorted by.
    pub(super) async fn edit(&mut self) -> Result<()> {
        let (text, number) = (self.text()?, self.number()?);
        let query = Query {
            sort: vec![key(&text, Direction::Ascending)],
            ..Query::matching([Condition::new(number.id, Operator::Greater, "250")])
        };
        let (mut selection, _) = self.show(query.clone(), 0, &text).await?;
        let rounds = Rounds::of(async |round| {
            let cell = CellEdit {
                row: selection.rows[selection.rows.len() / 2],
                field: text.id,
                text: format!("Edited {round}"),
            };
            self.database
                .write(Origin::Window, Edit::SetCells { table: self.table.id, cells: vec![cell] })
                .await?;
            selection = self.show(query.clone(), 0, &text).await?.0;
            Ok(Vec::new())
        });
        let time = rounds.await?.median();
        let afresh = kartei_core::Database::open(&self.path).await?;
        ensure!(
            afresh.select(self.table.id, query, kartei_core::Monitor::default()).await?.rows
                == selection.rows,
            "the edited view is wrong"
        );
        println!(
            "| Edit in a sorted, filtered view | {} | | | {:.2} frames | 1: {} |",
            milliseconds(time),
            time / FRAME,
            verdict(time < FRAME)
        );
        Ok(afresh.close().await?)
    }
}
