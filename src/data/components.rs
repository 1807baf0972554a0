//! The connected components of a graph, by union-find.

/// For each vertex below `count`, the least one of its component.
pub(crate) fn component_labels(count: usize, edges: impl IntoIterator<Item = [usize; 2]>) -> Vec<usize> {
    let mut parents: Vec<_> = (0..count).collect();
    for edge in edges {
        let [a, b] = edge.map(|mut vertex| {
            while parents[vertex] != vertex {
                parents[vertex] = parents[parents[vertex]];
                vertex = parents[vertex];
            }
            vertex
        });
        parents[a.max(b)] = a.min(b);
    }
    (0..count).for_each(|vertex| parents[vertex] = parents[parents[vertex]]);
    parents
}

/// The number of components that have these `labels`.
pub(crate) fn count_components(labels: &[usize]) -> usize {
    labels.iter().enumerate().filter(|&(vertex, &label)| vertex == label).count()
}
