//! What must survive when a stylesheet is printed anew: its license comments, and under `--write` all of its code.

use std::ops::Range;

use cssparser::{ParseError, Parser, ParserInput, Token};

use super::items::Item;
use crate::syntax::Node;

/// The comments that start with `!` or have an `@license` or `@preserve` tag, wherever they stand.
pub(super) fn license_comments(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    // Most files have one at the top at most, which spares reading the rest.
    let marks = ["/*!", "@license", "@preserve"];
    if let Some(last) = marks.iter().filter_map(|mark| memchr::memmem::rfind(text.as_bytes(), mark.as_bytes())).max() {
        collect_comments(&mut Parser::new(&mut ParserInput::new(text)), last, &mut found);
    }
    found
}

/// The parser of the file has bounded the depth.
fn collect_comments<'t>(parser: &mut Parser<'t, '_>, last_start: usize, found: &mut Vec<&'t str>) {
    while parser.position().byte_index() <= last_start {
        let start = parser.position();
        match parser.next_including_whitespace_and_comments().cloned() {
            Ok(Token::Comment(body)) => {
                let comment = parser.slice_from(start);
                let is_license = body.starts_with('!') || body.contains("@license") || body.contains("@preserve");
                if is_license && comment.ends_with("*/") {
                    found.push(comment);
                }
            }
            Ok(Token::CurlyBracketBlock) => {
                // Stopping early leaves input over, which is the only error there can be.
                let _ = parser.parse_nested_block(|inner| {
                    collect_comments(inner, last_start, found);
                    Ok::<_, ParseError<'_, ()>>(())
                });
            }
            Ok(_) => {}
            Err(_) => return,
        }
    }
}

/// The offset of the first code in a range that the items made from it lack.
/// `start_of` gives the offset in `text` at which an item was written.
pub(super) fn first_dropped(
    text: &str,
    range: Range<usize>,
    nodes: &[Node],
    items: &[Item],
    start_of: &dyn Fn(&Item) -> usize,
) -> Option<usize> {
    let mut items = items.iter().peekable();
    let mut done = range.start;
    for node in nodes {
        let span = match node {
            Node::Rule(rule) => rule.span.range(),
            Node::Declaration(declaration) => declaration.name.to(declaration.value).range(),
        };
        if let Some(offset) = first_code(text, done..span.start) {
            return Some(offset);
        }
        done = span.end;
        if matches!(node, Node::Rule(rule) if rule.is_at(text, "charset")) {
            continue;
        }
        let Some(item) = items.next_if(|item| start_of(item) == span.start) else { return Some(span.start) };
        if let (Node::Rule(rule), Item::Rule(kept)) = (node, item)
            && let Some(offset) =
                first_dropped(text, rule.prelude.end as usize..span.end, rule.children(), kept.children(), start_of)
        {
            return Some(offset);
        }
    }
    first_code(text, done..range.end)
}

/// The first thing between two nodes that is not white space, a comment, punctuation or `!important`.
fn first_code(text: &str, range: Range<usize>) -> Option<usize> {
    let mut rest = text.get(range.clone())?;
    loop {
        rest =
            rest.trim_start_matches(|character: char| character.is_ascii_whitespace() || "{};:!".contains(character));
        if let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/").map_or("", |(_, after)| after);
        } else if rest.get(.."important".len()).is_some_and(|word| word.eq_ignore_ascii_case("important")) {
            rest = &rest["important".len()..];
        } else {
            return (!rest.is_empty()).then_some(range.end - rest.len());
        }
    }
}
