//! From JSON pointers to positions in the text, in one pass. JSON is read as the YAML that it is.

use std::collections::HashMap;
use std::ops::Range;

use saphyr_parser::{Event, Parser, Span};

/// The byte range of each wanted pointer: its value if that is a scalar, else its key. A pointer
/// that is not in the text, as after an overlay or a merge key, gets its nearest ancestor's.
pub fn ranges<'a>(text: &str, wanted: &[&'a str]) -> HashMap<&'a str, Range<usize>> {
    let mut spans: HashMap<&str, Option<Span>> =
        wanted.iter().flat_map(|it| ancestors(it)).map(|it| (it, None)).collect();
    walk(text, |pointer, span| {
        if let Some(slot) = spans.get_mut(pointer) {
            *slot = Some(span);
        }
    });
    let lines: Vec<usize> =
        std::iter::once(0).chain(text.match_indices('\n').map(|it| it.0 + 1)).collect();
    let offset = |marker: saphyr_parser::Marker| -> Option<usize> {
        let start: usize = *lines.get(marker.line().checked_sub(1)?)?;
        Some(text[start..].char_indices().nth(marker.col()).map_or(text.len(), |it| start + it.0))
    };
    let range_of = |pointer: &'a str| {
        let span: Span = ancestors(pointer).find_map(|it| spans[it])?;
        Some((pointer, offset(span.start)?..offset(span.end)?))
    };
    wanted.iter().copied().filter_map(range_of).collect()
}

fn ancestors(pointer: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(pointer), |it| it.rsplit_once('/').map(|it| it.0))
}

enum Next {
    Key,
    /// With the span of its key.
    Value(Span),
    Item(usize),
}

fn walk(text: &str, mut visit: impl FnMut(&str, Span)) {
    // The parser refuses what JSON allows here. Both replacements keep every position.
    let text: String = text.replace('\t', " ").replace("\\ud", "\\u0").replace("\\uD", "\\u0");
    let mut pointer = String::new();
    let mut open: Vec<(usize, Next)> = Vec::new();
    for (event, span) in Parser::new_from_str(&text).map_while(Result::ok) {
        let opens: Option<Next> = match event {
            Event::MappingStart(..) => Some(Next::Key),
            Event::SequenceStart(..) => Some(Next::Item(0)),
            Event::Scalar(..) | Event::Alias(_) => None,
            Event::MappingEnd | Event::SequenceEnd => {
                open.pop();
                continue;
            }
            _ => continue,
        };
        match open.last_mut() {
            None => visit("", span),
            Some((length, next @ Next::Key)) => {
                pointer.truncate(*length);
                let key: &str = if let Event::Scalar(key, ..) = &event { key } else { "" };
                pointer += &format!("/{}", key.replace('~', "~0").replace('/', "~1"));
                *next = Next::Value(span);
            }
            Some((_, next @ Next::Value(_))) => {
                if let Next::Value(key) = std::mem::replace(next, Next::Key) {
                    let is_short_scalar: bool =
                        opens.is_none() && !span.is_empty() && span.end.line() == key.start.line();
                    visit(&pointer, if is_short_scalar { span } else { key });
                }
            }
            Some((length, Next::Item(index))) => {
                pointer.truncate(*length);
                pointer += &format!("/{index}");
                *index += 1;
                visit(&pointer, span);
            }
        }
        open.extend(opens.map(|next| (pointer.len(), next)));
    }
}
