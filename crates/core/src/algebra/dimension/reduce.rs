//! Reductions in linear time, which solve every forest.

/// Applies two rules until neither fits: the vertex of an edge of size 1 is taken, and a vertex
/// that is in just one edge leaves it if another stays. Returns the vertices taken, and leaves the
/// edges that they miss.
pub(super) fn reduce(vertices: usize, edges: &mut Vec<Vec<usize>>) -> Vec<usize> {
    let mut incident = vec![Vec::new(); vertices];
    for (e, edge) in edges.iter().enumerate() {
        edge.iter().for_each(|&v| incident[v].push(e));
    }
    // The edges of each vertex that are not hit, and the vertices that each edge still has.
    let mut degree: Vec<usize> = incident.iter().map(Vec::len).collect();
    let mut size: Vec<usize> = edges.iter().map(Vec::len).collect();
    let mut leaves: Vec<usize> = (0..vertices).filter(|&v| degree[v] == 1).collect();
    let mut loops: Vec<usize> = (0..edges.len()).filter(|&e| size[e] == 1).collect();
    let mut taken = Vec::new();
    loop {
        if let Some(e) = loops.pop() {
            let last = || edges[e].iter().find(|&&v| degree[v] > 0);
            let Some(&v) = (size[e] == 1).then(last).flatten() else {
                continue;
            };
            taken.push(v);
            for &hit in &incident[v] {
                if std::mem::take(&mut size[hit]) > 0 {
                    for &w in &edges[hit] {
                        degree[w] = degree[w].saturating_sub(1);
                        leaves.extend((degree[w] == 1).then_some(w));
                    }
                }
            }
        } else if let Some(v) = leaves.pop() {
            if let (1, Some(&e)) = (degree[v], incident[v].iter().find(|&&e| size[e] > 1)) {
                degree[v] = 0;
                size[e] -= 1;
                loops.extend((size[e] == 1).then_some(e));
            }
        } else {
            break;
        }
    }
    let mut size = size.into_iter();
    edges.retain_mut(|edge| {
        edge.retain(|&v| degree[v] > 0);
        size.next() > Some(0)
    });
    taken
}
