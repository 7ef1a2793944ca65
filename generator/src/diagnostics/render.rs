//! Diagnostics as text, with the source line. Files are read again here, so that a run without
//! any keeps no text in memory.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{At, Diagnostic, locate};
use crate::text;

/// Warnings come first, so that errors stay on the screen; then by file and position.
pub fn all(diagnostics: &[&Diagnostic]) -> Vec<String> {
    let mut by_file: BTreeMap<Option<&Path>, Vec<&Diagnostic>> = BTreeMap::new();
    for diagnostic in diagnostics {
        let file: Option<&Path> = match &diagnostic.at {
            At::Nowhere => None,
            At::File(file) | At::Offset(file, _) => Some(file),
            At::Value(place) => Some(&place.file),
        };
        by_file.entry(file).or_default().push(diagnostic);
    }
    let mut rendered: Vec<(bool, String)> =
        by_file.into_iter().flat_map(|(file, all)| in_file(file, &all)).collect();
    rendered.sort_by_key(|it| it.0);
    rendered.into_iter().map(|it| it.1).collect()
}

fn in_file(file: Option<&Path>, diagnostics: &[&Diagnostic]) -> Vec<(bool, String)> {
    let needs_text: bool =
        diagnostics.iter().any(|it| matches!(it.at, At::Value(_) | At::Offset(..)));
    let text: String =
        file.filter(|_| needs_text).and_then(|file| text::read(file).ok()).unwrap_or_default();
    let pointers: Vec<&str> = diagnostics
        .iter()
        .filter_map(|it| if let At::Value(place) = &it.at { Some(&*place.pointer) } else { None })
        .collect();
    let ranges: HashMap<&str, Range<usize>> =
        if pointers.is_empty() { HashMap::new() } else { locate::ranges(&text, &pointers) };

    let range_of = |diagnostic: &Diagnostic| match &diagnostic.at {
        At::Value(place) => ranges.get(place.pointer.as_str()).cloned(),
        At::Offset(_, offset) => Some(*offset..*offset),
        At::Nowhere | At::File(_) => None,
    };
    let mut located: Vec<(Option<Range<usize>>, &Diagnostic)> =
        diagnostics.iter().map(|it| (range_of(it), *it)).collect();
    located.sort_by_key(|it| it.0.as_ref().map(|range| range.start));
    let path: Option<String> = file.map(|file| file.display().to_string());
    located
        .into_iter()
        .map(|(range, it)| (it.is_error, one(it, path.as_deref(), &text, range)))
        .collect()
}

/// Of a longer line, as in minified JSON, only the part around the fault is shown.
const LONGEST_LINE: usize = 400;

fn one(
    diagnostic: &Diagnostic,
    path: Option<&str>,
    text: &str,
    range: Option<Range<usize>>,
) -> String {
    let level: Level<'_> = if diagnostic.is_error { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(diagnostic.message.as_str()));
    match (path, range.filter(|range| text.is_char_boundary(range.start) && !text.is_empty())) {
        (Some(path), Some(range)) => {
            let start: usize = text[..range.start].rfind('\n').map_or(0, |it| it + 1);
            let line: &str = text[start..].lines().next().unwrap_or_default();
            let number: usize = text[..start].bytes().filter(|byte| *byte == b'\n').count() + 1;
            if line.len() > LONGEST_LINE {
                let column: usize = text[start..range.start].chars().count() + 1;
                let near: String =
                    text[range.start..].chars().take_while(|it| *it != '\n').take(80).collect();
                group = group.element(Origin::path(path).line(number).char_column(column));
                group = group.element(
                    Level::NOTE.message(format!("the text there is: {}", near.escape_debug())),
                );
            } else {
                let span: Range<usize> = (range.start - start).min(line.len())
                    ..(range.end.max(range.start) - start).min(line.len());
                let snippet = Snippet::source(line).line_start(number).path(path);
                group = group.element(snippet.annotation(AnnotationKind::Primary.span(span)));
            }
        }
        (Some(path), None) => group = group.element(Origin::path(path)),
        (None, _) => {}
    }
    if let At::Value(place) = &diagnostic.at
        && !place.pointer.is_empty()
    {
        group = group.element(
            Level::NOTE.message(format!("at #{}", place.pointer.replace(char::is_control, " "))),
        );
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(help.replace(char::is_control, " ")));
    }
    Renderer::plain().render(&[group])
}
