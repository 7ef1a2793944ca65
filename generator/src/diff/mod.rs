//! What a change of description does to the programs that use its SDK.
//!
//! Each IR is reduced to its public surface: a flat map from the SDK's own names to what a program
//! and the wire can see of each. Comparing two such maps needs no knowledge of kinds of item.

mod models;
mod operations;
mod report;
mod surface;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use self::report::Report;
use self::surface::{Item, Surface};
use crate::ir::Api;
use crate::markdown::code;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Breaking,
    Compatible,
    DocsOnly,
}

struct Change {
    service: String,
    verdict: Verdict,
    /// `added`, `removed`, `renamed` or `changed`.
    action: &'static str,
    kind: &'static str,
    path: String,
    /// The item that it belongs to, if any.
    parent: Option<String>,
    detail: String,
}

pub(crate) fn compare(old: &Api, new: &Api) -> Report {
    let (before, after): (Surface, Surface) = (Surface::of(old), Surface::of(new));
    let mut changes: Vec<Change> = Vec::new();
    let mut added: BTreeMap<&str, &Item> = only_in(&after, &before).collect();
    for (path, item) in only_in(&before, &after) {
        let is_same = |other: &&Item| {
            !item.identity.is_empty()
                && (other.kind, &other.identity) == (item.kind, &item.identity)
                && other.service == item.service
        };
        match added.iter().find(|it| is_same(it.1)).map(|it| *it.0) {
            Some(new_path) => {
                added.remove(new_path);
                changes.push(item.change(
                    path,
                    Verdict::Breaking,
                    "renamed",
                    format!("now {}", code(new_path)),
                ));
            }
            None => changes.push(item.change(path, Verdict::Breaking, "removed", String::new())),
        }
    }
    for (path, item) in added {
        let (verdict, detail) = if item.is_required {
            (Verdict::Breaking, "callers must now give it")
        } else {
            (Verdict::Compatible, "")
        };
        changes.push(item.change(path, verdict, "added", detail.to_owned()));
    }
    for (path, item) in &before.items {
        changes.extend(after.items.get(path).and_then(|now| difference(path, item, now)));
    }
    drop_consequences(&mut changes, &before, &after);
    changes.sort_by(|one, other| {
        (&one.service, one.verdict, &one.path).cmp(&(&other.service, other.verdict, &other.path))
    });
    Report::new(changes, old.config.package.version.as_deref())
}

/// The members of an item that is itself new or gone, or of another kind now, go without saying.
fn only_in<'a>(this: &'a Surface, other: &'a Surface) -> impl Iterator<Item = (&'a str, &'a Item)> {
    let has_parent = |item: &Item| {
        item.parent.as_ref().is_none_or(|it| {
            other.items.get(it).is_some_and(|parent| parent.kind == this.items[it].kind)
        })
    };
    this.items
        .iter()
        .filter(move |(path, item)| !other.items.contains_key(*path) && has_parent(item))
        .map(|it| (it.0.as_str(), it.1))
}

fn difference(path: &str, old: &Item, new: &Item) -> Option<Change> {
    let mut details: Vec<String> = Vec::new();
    if old.kind != new.kind {
        details.push(format!(
            "is now {} {}",
            if new.kind.starts_with(['a', 'e', 'o']) { "an" } else { "a" },
            new.kind
        ));
    }
    for ((aspect, before), (_, after)) in
        old.aspects.iter().zip(&new.aspects).filter(|it| old.kind == new.kind && it.0 != it.1)
    {
        details.push(format!("{aspect} {} is now {}", code(before), code(after)));
    }
    let verdict: Verdict = match () {
        () if !details.is_empty() => Verdict::Breaking,
        () if old.notes != new.notes => {
            let changed = old.notes.iter().zip(&new.notes).filter(|it| it.0 != it.1);
            details.extend(changed.map(|((aspect, before), (_, after))| {
                format!("{aspect} {} is now {}", code(before), code(after))
            }));
            Verdict::Compatible
        }
        () if old.docs != new.docs => Verdict::DocsOnly,
        () => return None,
    };
    Some(old.change(path, verdict, "changed", details.join("; ")))
}

/// A setter or accessor that merely follows its field would say everything twice.
fn drop_consequences(changes: &mut Vec<Change>, before: &Surface, after: &Surface) {
    let verdicts: BTreeSet<(String, Verdict)> =
        changes.iter().map(|it| (it.path.clone(), it.verdict)).collect();
    changes.retain(|change| {
        let causes = [before, after]
            .into_iter()
            .filter_map(|it| it.items.get(&change.path))
            .flat_map(|it| &it.follows);
        !causes.into_iter().any(|cause| {
            verdicts
                .range((cause.clone(), Verdict::Breaking)..=(cause.clone(), change.verdict))
                .next()
                .is_some()
        })
    });
}
