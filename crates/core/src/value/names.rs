//! The names of months and weekdays, in lower case and without accents.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::text::fold;

const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio janeiro januari stycznia styczen января январь ocak",
    "february februar fevrier febrero febbraio fevereiro februari lutego luty февраля февраль subat",
    "march marz mrz mars marzo marco maart mrt marts marca marzec марта mart",
    "april avril abril aprile kwietnia kwiecien апреля апрель nisan",
    "may mai mayo maggio maio mei maj maja мая май mayıs",
    "june juni juin junio giugno junho czerwca czerwiec июня июнь haziran",
    "july juli juillet julio luglio julho lipca lipiec июля июль temmuz",
    "august aout agosto augustus augusti sierpnia sierpien августа agustos",
    "september septembre septiembre settembre setembro wrzesnia wrzesien сентября сентябрь eylul",
    "october oktober octobre octubre ottobre outubro pazdziernika октября октябрь ekim",
    "november novembre noviembre novembro listopada ноября ноябрь kasım",
    "december dezember decembre diciembre dicembre dezembro desember grudnia grudzien декабря декабрь aralık",
];

const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday \
    montag dienstag mittwoch donnerstag freitag samstag sonntag \
    lundi mardi mercredi jeudi vendredi samedi dimanche \
    lunes martes miercoles jueves viernes sabado domingo \
    lunedi martedi mercoledi giovedi venerdi sabato domenica \
    maandag dinsdag woensdag donderdag vrijdag zaterdag zondag";

/// By each start of three letters or more. One that two months share, as `jui` is, stands for none.
static MONTHS_BY_START: LazyLock<HashMap<String, Option<i8>>> = LazyLock::new(|| {
    let mut months = HashMap::new();
    for (month, names) in (1..).zip(MONTHS) {
        for name in fold(names).split(' ') {
            for length in 3..=name.chars().count() {
                let known =
                    months.entry(name.chars().take(length).collect()).or_insert(Some(month));
                known.take_if(|known| *known != month);
            }
        }
    }
    months
});

pub(super) fn month(word: &str) -> Option<i8> {
    *MONTHS_BY_START.get(&*fold(word))?
}

pub(super) fn is_weekday(word: &str) -> bool {
    let word = fold(word);
    word.len() >= 2 && WEEKDAYS.split(' ').any(|name| name.starts_with(&*word))
}
