//! From JSON pointers to positions in the text, in one pass. JSON is read as the YAML that it is.

use std::collections::{BTreeSet, HashMap};
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use saphyr_parser::{Event, Marker, Parser, Span};

use super::Place;

/// The byte range of each wanted pointer: its value if that is a scalar, else its key. A pointer
/// that is not in the text, as after an overlay or a merge key, gets its nearest ancestor's.
///
/// Unless the text `repeats_keys`, of which the last counts, it is read only as far as needed.
pub fn ranges<'a>(
    text: &str,
    wanted: &[&'a str],
    repeats_keys: bool,
) -> HashMap<&'a str, Range<usize>> {
    let mut spans: HashMap<&str, Option<Span>> =
        wanted.iter().flat_map(|it| ancestors(it)).map(|it| (it, None)).collect();
    let mut missing = spans.len();
    _ = walk(text, |pointer, span| {
        if spans.get_mut(pointer).is_some_and(|slot| slot.replace(span).is_none()) {
            missing -= 1;
        }
        if missing == 0 && !repeats_keys { Break(()) } else { Continue(()) }
    });
    let nearest = |pointer: &'a str| Some((pointer, ancestors(pointer).find_map(|it| spans[it])?));
    let found: Vec<(&str, Span)> = wanted.iter().copied().filter_map(nearest).collect();
    let markers = found.iter().flat_map(|(_, span)| [span.start, span.end]);
    let offsets = offsets(text, markers.map(|it| (it.line(), it.col())).collect());
    let offset = |marker: Marker| offsets[&(marker.line(), marker.col())];
    found
        .into_iter()
        .map(|(pointer, span)| (pointer, offset(span.start)..offset(span.end)))
        .collect()
}

/// The byte offset of each line and column, in one sweep, since a line may be the whole file.
fn offsets(text: &str, wanted: BTreeSet<(usize, usize)>) -> HashMap<(usize, usize), usize> {
    let mut characters = text.chars();
    let mut here = (1, 0);
    let mut offsets = HashMap::new();
    for position in wanted {
        while here < position
            && let Some(character) = characters.next()
        {
            here = if character == '\n' { (here.0 + 1, 0) } else { (here.0, here.1 + 1) };
        }
        offsets.insert(position, text.len() - characters.as_str().len());
    }
    offsets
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

fn walk(text: &str, mut visit: impl FnMut(&str, Span) -> ControlFlow<()>) -> ControlFlow<()> {
    // The parser refuses what JSON allows here. Both replacements keep every position.
    let text = text.replace('\t', " ").replace("\\ud", "\\u0").replace("\\uD", "\\u0");
    // Unlike the reader, it also wants a closing bracket indented further than its key.
    let indent = |line: &str| if matches!(line.trim(), "}" | "]") { "  " } else { "" };
    let text: String = text.split_inclusive('\n').flat_map(|line| [indent(line), line]).collect();
    let mut pointer = String::new();
    let mut open: Vec<(usize, Next)> = Vec::new();
    for (event, span) in Parser::new_from_str(&text).map_while(Result::ok) {
        let opens = match event {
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
            None => visit("", span)?,
            Some((length, next @ Next::Key)) => {
                pointer.truncate(*length);
                let key: &str = if let Event::Scalar(key, ..) = &event { key } else { "" };
                pointer.extend(["/", &Place::escape(key)]);
                *next = Next::Value(span);
            }
            Some((_, next @ Next::Value(_))) => {
                if let Next::Value(key) = std::mem::replace(next, Next::Key) {
                    let is_short_scalar =
                        opens.is_none() && !span.is_empty() && span.end.line() == key.start.line();
                    visit(&pointer, if is_short_scalar { span } else { key })?;
                }
            }
            Some((length, Next::Item(index))) => {
                pointer.truncate(*length);
                pointer += &format!("/{index}");
                *index += 1;
                visit(&pointer, span)?;
            }
        }
        open.extend(opens.map(|next| (pointer.len(), next)));
    }
    Continue(())
}
