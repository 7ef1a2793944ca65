//! Finding the cycles among types.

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
            members.iter().for_each(|member| cycle_of[member.index()] = Some(number));
        }
    }
    cycle_of
}
