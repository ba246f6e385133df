//! Finds the license comments, which are the only ones that a reprinted stylesheet keeps.

use cssparser::{ParseError, Parser, ParserInput, Token};

/// The comments that start with `!` or have an `@license` or `@preserve` tag, wherever they stand.
pub(super) fn license_comments(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    // Most files have one at the top at most, which spares reading the rest.
    let last_offset_of = |sign: &str| memchr::memmem::rfind(text.as_bytes(), sign.as_bytes());
    if let Some(last) = ["/*!", "@license", "@preserve"].into_iter().filter_map(last_offset_of).max() {
        collect_comments(&mut Parser::new(&mut ParserInput::new(text)), last, &mut found);
    }
    found
}

/// Stops at the first token after `last_start`. The parser of the file has bounded the depth of the recursion.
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
            Err(_end_of_block) => return,
        }
    }
}
