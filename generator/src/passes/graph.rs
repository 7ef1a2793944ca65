//! The types as a graph: its cycles, and what reaches what.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::ir::{Type, TypeId};

/// For each type on a cycle of `edges`, a number that it shares with the rest of that cycle.
pub fn cycles(types: &[Type], edges: impl Fn(&Type) -> Vec<TypeId>) -> Vec<Option<usize>> {
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    let nodes: Vec<NodeIndex> = types.iter().map(|_| graph.add_node(())).collect();
    for (id, definition) in types.iter().enumerate() {
        graph.extend_with_edges(
            edges(definition).into_iter().map(|target| (nodes[id], nodes[target])),
        );
    }
    let mut cycle_of: Vec<Option<usize>> = vec![None; types.len()];
    // Unlike Tarjan's, this implementation does not recurse, so long chains are safe.
    for (number, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        if members.len() > 1 || graph.contains_edge(members[0], members[0]) {
            for member in members {
                cycle_of[member.index()] = Some(number);
            }
        }
    }
    cycle_of
}

/// The types that are on a cycle of `edges`.
pub fn on_cycles(types: &[Type], edges: impl Fn(&Type) -> Vec<TypeId>) -> Vec<TypeId> {
    let cycle_of = cycles(types, edges);
    (0..types.len()).filter(|&id| cycle_of[id].is_some()).collect()
}

/// For each type, whether `starts` are it or hold it.
pub fn reachable(types: &[Type], starts: impl IntoIterator<Item = TypeId>) -> Vec<bool> {
    reachable_by(types, starts, |id| types[id].referenced())
}

/// The same along other edges.
pub fn reachable_by<I: IntoIterator<Item = TypeId>>(
    types: &[Type],
    starts: impl IntoIterator<Item = TypeId>,
    edges: impl Fn(TypeId) -> I,
) -> Vec<bool> {
    let mut is_reached = vec![false; types.len()];
    let mut pending = Vec::from_iter(starts);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            pending.extend(edges(id));
        }
    }
    is_reached
}

/// For each type, those that name it.
pub fn users(types: &[Type]) -> Vec<Vec<TypeId>> {
    let mut users = vec![Vec::new(); types.len()];
    for (id, definition) in types.iter().enumerate() {
        for used in definition.referenced() {
            users[used].push(id);
        }
    }
    users
}
