//! Finds the attributes of one start tag in markup. Source: HTML, "Tokenization", from "Tag name state" on.

use std::ops::Range;

/// Where the name and the value of an attribute lie. The value is without its quotes.
type AttributePlace = (Range<usize>, Range<usize>);

/// Where the attributes of the start tag at `start` lie, and where the tag ends.
pub(crate) fn tag_attributes(text: &str, start: usize) -> (Vec<AttributePlace>, usize) {
    let mut cursor = Cursor { bytes: text.as_bytes(), at: start };
    let mut attributes = Vec::new();
    cursor.skip_while(|byte| is_in_word(byte) && byte != b'/');
    loop {
        cursor.skip_while(|byte| byte.is_ascii_whitespace() || byte == b'/');
        if cursor.peek().is_none() || cursor.eat(b'>') {
            return (attributes, cursor.at);
        }
        let name = cursor.read_name();
        cursor.skip_while(|byte| byte.is_ascii_whitespace());
        let value = if cursor.eat(b'=') { cursor.read_value() } else { cursor.at..cursor.at };
        attributes.push((name, value));
    }
}

fn is_in_word(byte: u8) -> bool {
    !byte.is_ascii_whitespace() && byte != b'>'
}

struct Cursor<'t> {
    bytes: &'t [u8],
    at: usize,
}

impl Cursor<'_> {
    fn peek(&self) -> Option<u8> {
        self.bytes.get(self.at).copied()
    }

    /// Steps over the next byte if it is `wanted`.
    fn eat(&mut self, wanted: u8) -> bool {
        let is_next = self.peek() == Some(wanted);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    fn skip_while(&mut self, is_skipped: impl Fn(u8) -> bool) {
        self.at += self.bytes[self.at..].iter().take_while(|&&byte| is_skipped(byte)).count();
    }

    fn read_name(&mut self) -> Range<usize> {
        let start = self.at;
        // Even a `=` belongs to the name if it comes first.
        self.at += 1;
        self.skip_while(|byte| is_in_word(byte) && byte != b'=' && byte != b'/');
        start..self.at
    }

    fn read_value(&mut self) -> Range<usize> {
        self.skip_while(|byte| byte.is_ascii_whitespace());
        let start = self.at;
        match self.peek() {
            Some(quote @ (b'"' | b'\'')) => {
                self.at += 1;
                self.skip_while(|byte| byte != quote);
                let end = self.at;
                self.eat(quote);
                return start + 1..end;
            }
            Some(b'{') => self.skip_expression(),
            _ => {}
        }
        self.skip_while(is_in_word);
        start..self.at
    }

    /// Moves to the `}` of a component's `{expression}`, which may hold spaces and `>`. Stays if there is none nearby.
    fn skip_expression(&mut self) {
        const LONGEST_EXPRESSION_BYTES: usize = 2048;
        let mut depth = 0;
        for (length, byte) in self.bytes[self.at..].iter().take(LONGEST_EXPRESSION_BYTES).enumerate() {
            match byte {
                b'{' => depth += 1,
                b'}' => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                self.at += length;
                return;
            }
        }
    }
}
