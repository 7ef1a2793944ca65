//! Inline types that need not exist.

use std::collections::HashMap;

use crate::ir::{Api, Kind, Rank, ServiceId, Ty, TypeId, reachable};

/// An inline enum is the same type as another of its name and values in its service.
pub fn merge_enums(api: &mut Api) {
    let mut first: HashMap<(ServiceId, &str, Vec<&str>), TypeId> = HashMap::new();
    let mut replacement: Vec<TypeId> = (0..api.types.len()).collect();
    // Named types come first, so they are the ones that stay.
    for (id, definition) in api.types.iter().enumerate() {
        let Kind::Enum(listed) = &definition.kind else { continue };
        let mut values: Vec<&str> = listed
            .values
            .iter()
            .map(|it| it.wire.as_str())
            .chain(listed.is_integer.then_some("\0"))
            .collect();
        values.sort_unstable();
        let twin: TypeId =
            *first.entry((definition.service, &definition.name.wanted[0], values)).or_insert(id);
        if definition.name.rank == Rank::Derived {
            replacement[id] = twin;
        }
    }
    renumber_uses(api, &replacement);
}

/// Such as the enum of a tag that became a constant, or the twins that were merged.
pub fn drop_unused(api: &mut Api) {
    let declared = (0..api.types.len()).filter(|&id| api.types[id].name.rank != Rank::Derived);
    let in_operations = api
        .operations
        .iter()
        .flat_map(|it| it.sent().chain(it.received()))
        .filter_map(|ty| ty.leaf().id());
    let is_used: Vec<bool> = reachable(&api.types, declared.chain(in_operations));
    let new_ids: Vec<TypeId> = is_used
        .iter()
        .scan(0, |next, used| Some(std::mem::replace(next, *next + usize::from(*used))))
        .collect();
    let mut is_used = is_used.into_iter();
    api.types.retain(|_| is_used.next() == Some(true));
    renumber_uses(api, &new_ids);
}

fn renumber_uses(api: &mut Api, new_ids: &[TypeId]) {
    let in_types = api.types.iter_mut().flat_map(|it| it.kind.uses_mut());
    for ty in in_types.chain(api.operations.iter_mut().flat_map(|it| it.uses_mut())) {
        if let Ty::Named(id) = ty.leaf_mut() {
            *id = new_ids[*id];
        }
    }
}
