//! Files that nobody should send. Each gets a quick refusal, and none a panic.

use std::io::{self, Read};

use sodality_io::ReadErrorKind::{LimitExceeded, Malformed};
use sodality_io::{GraphReader, InputFormat, Limits};

use crate::support::{check_error, gzip, read, read_with, refused};

fn within(limits: Limits) -> GraphReader {
    GraphReader::new().limits(limits)
}

#[test]
fn a_header_cannot_order_a_giant_allocation() {
    let matrix = "%%MatrixMarket matrix coordinate pattern general\n";
    for count in ["4000000000", "18446744073709551615", "100000000"] {
        refused(
            format!("*Vertices {count}\n*Edges\n1 2\n"),
            LimitExceeded,
            &["line 1", count],
        );
        refused(
            format!("{matrix}{count} {count} 1\n1 2\n"),
            LimitExceeded,
            &["line 2", count],
        );
        let metis = GraphReader::new()
            .format(InputFormat::Metis)
            .read(format!("{count} 1\n2\n1\n").as_bytes());
        check_error(metis, LimitExceeded, &["line 1", count]);
    }
    refused(
        format!("{matrix}2 2 4000000000\n1 2\n"),
        Malformed,
        &["1 of its 4000000000"],
    );
    let reader = |most| within(Limits::new().max_unlisted_nodes(most));
    assert_eq!(
        read_with(reader(50), "*Vertices 50\n").graph().node_count(),
        50
    );
    check_error(
        reader(49).read(&b"*Vertices 50\n"[..]),
        LimitExceeded,
        &["max_unlisted_nodes"],
    );
}

#[test]
fn endless_input_is_refused() {
    let short_lines = within(Limits::new().max_line_bytes(1000));
    check_error(
        short_lines.read(b"1 2\n".chain(io::repeat(b'7'))),
        LimitExceeded,
        &["line 2", "max_line_bytes"],
    );
    let open_quote = "a,b\n\"".to_owned() + &"c,d\n".repeat(1000);
    check_error(
        short_lines.read(open_quote.as_bytes()),
        LimitExceeded,
        &["line 2"],
    );
    check_error(short_lines.read(io::repeat(0)), Malformed, &["binary"]);
    check_error(
        within(Limits::new().max_bytes(100)).read(io::repeat(b'\n')),
        LimitExceeded,
        &["max_bytes"],
    );
}

#[test]
fn a_gzip_bomb_is_refused_unless_allowed() {
    let member = gzip(format!("# {}\n", " ".repeat(1 << 20)));
    let bomb = [gzip("1 2\n"), member.repeat(20)].concat();
    refused(&bomb, LimitExceeded, &["max_expansion"]);
    assert_eq!(
        read_with(within(Limits::new().max_expansion(2000)), bomb)
            .graph()
            .edge_count(),
        1
    );
}

#[test]
fn damaged_gzip_is_never_read_in_part() {
    let whole = gzip("1 2\n2 3\n3 4\n");
    for length in 2..whole.len() {
        let message = GraphReader::new()
            .read(&whole[..length])
            .unwrap_err()
            .to_string();
        assert!(message.contains("gzip"), "{message}");
    }
}

#[test]
fn nesting_is_limited_and_never_recursive() {
    let depth = 100_000;
    let gml = format!("graph [ {} {} ]", "a [ ".repeat(depth), "] ".repeat(depth));
    let xml = format!(
        "<gexf>{}{}</gexf>",
        "<a>".repeat(depth),
        "</a>".repeat(depth)
    );
    for file in [gml, xml] {
        refused(&file, LimitExceeded, &["max_nesting"]);
        assert_eq!(
            read_with(within(Limits::new().max_nesting(usize::MAX)), file)
                .graph()
                .node_count(),
            0
        );
    }
}

#[test]
fn xml_entities_are_never_expanded() {
    let body = r#"<graphml><graph><node id="a"><data key="k">&e;</data></node></graph></graphml>"#;
    for entity in [r#""ha""#, r#"SYSTEM "entity.txt""#] {
        refused(
            format!("<!DOCTYPE graphml [<!ENTITY e {entity}>]>{body}"),
            Malformed,
            &["never expanded"],
        );
    }
    refused(body, Malformed, &["&e;"]);
    let plain = read(r#"<!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml><graph/></graphml>"#);
    assert_eq!(plain.report().format, InputFormat::GraphMl);
}

#[test]
fn other_kinds_of_file_are_named() {
    for (file, what) in [
        (&b"PK\x03\x04abc"[..], "Excel"),
        (b"<!DOCTYPE html>\n<p>Not found</p>", "web page"),
        (b"{\"nodes\": [1, 2]}", "JSON"),
        (b"digraph G {\n a -> b\n}", "DOT"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"\xff\xfea\0 \0\x00\xd8", "UTF-16"),
    ] {
        refused(file, Malformed, &[what]);
    }
}

#[test]
fn messages_are_short_and_safe_to_print() {
    let file = format!("a b 1\n\x1b[2J{} c \x07\n", "x".repeat(10_000));
    let message = GraphReader::new()
        .read(file.as_bytes())
        .unwrap_err()
        .to_string();
    assert!(
        message.len() < 400 && !message.contains(char::is_control),
        "{message}"
    );
}
