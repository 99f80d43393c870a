//! Web pages and XML that programs save under the name of a workbook.

use crate::fixture::{check, refusal};

#[tokio::test]
async fn a_page_is_read_as_a_browser_shows_it() {
    let page = r#"<style>td { color: red }</style><script>x = "<table><tr><td>no"</script>
        <TABLE><TR><TH>room<TH>what<TH>code
        <tr><td rowspan=2>Hall &amp;
            stairs<td><b>lamp</b>, <i>tall</i><br> brass<td style='mso-number-format:"\@"'>12
        <tr><td><a href="https://example.com/?a=1&amp;b=2">rug</a><td style="mso-number-format:\@">7
        <tr><td colspan=2>Attic<td>&nbsp;</table>"#;
    let expected = [
        "room:text|what:text|what link:text|code:text",
        "Hall & stairs|lamp, tall\nbrass||12",
        "Hall & stairs|rug|https://example.com/?a=1&b=2|7",
        "Attic|||",
    ];
    check(page, &expected, &["“what” has hyperlinks", "repeated for the records on line 3"]).await;
}

#[tokio::test]
async fn the_largest_table_is_taken_from_among_those_that_lay_out_a_page() {
    let page = b"<html><meta http-equiv=Content-Type content='text/html; charset=windows-1250'>\
        <table><tr><td>Menu<td><table><tr><td>town<td>n<tr><td>\xa3\xf3d\x9f<td>2</table></table>";
    check(page, &["town:text|n:integer", "Łódź|2"], &["also has “Table 1”"]).await;
    assert!(refusal("<!DOCTYPE html><p>Sign in").await.contains("a web page without a table"));
    check(
        "<b>a</b>,b\n<table><tr><td>x,1\n",
        &["<b>a</b>:text|b:integer", "<table><tr><td>x|1"],
        &[],
    )
    .await;
}

#[tokio::test]
async fn a_page_that_is_saved_as_one_file_is_decoded() {
    let message = "MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary=\"cut\"\r\n\r\n\
        --cut\r\nContent-Location: file:///C:/book.htm\r\nContent-Type: text/html\r\n\r\n<html><frameset></frameset></html>\r\n\
        --cut\r\nContent-Location: file:///C:/book_files/sheet001.htm\r\nContent-Transfer-Encoding: quoted-printable\r\n\
        Content-Type: text/html; charset=\"iso-8859-7\"\r\n\r\n<table border=3D1><tr><td>word<tr><td>=E1=\r\n=E2</table>\r\n\
        --cut\r\nContent-Location: file:///C:/book_files/tabstrip.htm\r\nContent-Type: text/html\r\n\r\n<table><tr><td>Sheet1</table>\r\n\
        --cut--\r\n";
    check(message, &["word:text", "αβ"], &[]).await;
}

#[tokio::test]
async fn the_xml_of_excel_2003_is_a_workbook() {
    let xml = r#"<?xml version="1.0"?>
    <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
      <Styles><Style ss:ID="z"><NumberFormat ss:Format="00000"/></Style><Style ss:ID="s"><NumberFormat ss:Format="Standard"/></Style></Styles>
      <Worksheet ss:Name="Empty"><Table/></Worksheet>
      <Worksheet ss:Name="Sales"><Table>
        <Row><Cell><Data ss:Type="String">zip</Data></Cell><Cell><Data ss:Type="String">day</Data></Cell><Cell><Data ss:Type="String">sum</Data></Cell></Row>
        <Row><Cell ss:StyleID="z"><Data ss:Type="Number">815</Data></Cell><Cell><Data ss:Type="DateTime">2024-02-29T00:00:00.000</Data></Cell></Row>
        <Row ss:Index="4"><Cell ss:Index="3" ss:StyleID="s"><Data ss:Type="Number">2.5</Data><Comment><Data>ask</Data></Comment></Cell></Row>
      </Table></Worksheet>
    </Workbook>"#;
    let expected = ["zip:text|day:date|sum:decimal", "00815|2024-02-29|", "||2.5"];
    check(xml, &expected, &["comments on line 4"]).await;
}

#[tokio::test]
async fn footnotes_hidden_text_and_rounding_change_no_number() {
    let page = r#"<table><tr><td>a<td>b<td>c<td>d
        <tr><td>120<sup>1</sup><td><span style="display: none">00<span>0</span>5</span>5<td x:num="2.5">3<td x:num="45351">2024-02-29</table>"#;
    check(page, &["a:text|b:integer|c:decimal|d:date", "120¹|5|2.5|2024-02-29"], &[]).await;
    let xml = "<table><track><thumb>a</thumb></track><track><thumb>b</thumb></track></table>";
    check(xml, &["thumb:text", "a", "b"], &[]).await;
}
