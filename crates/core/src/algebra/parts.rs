//! Independent parts of a list of generators.

/// The distinct values, ascending.
pub(super) fn distinct(values: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut values: Vec<u32> = values.collect();
    values.sort_unstable();
    values.dedup();
    values
}

/// The place of `value` in an ascending list that has it.
pub(super) fn place(list: &[u32], value: u32) -> usize {
    list.partition_point(|&other| other < value)
}

/// The indices of the rows, grouped as finely as possible such that no variable is in two groups.
/// Each row is a non-empty list of variables below `variables`.
pub(super) fn connected<R: Iterator<Item = usize>>(
    variables: usize,
    rows: impl Iterator<Item = R>,
) -> Vec<Vec<usize>> {
    fn root(parent: &mut [usize], mut v: usize) -> usize {
        while parent[v] != v {
            parent[v] = parent[parent[v]];
            v = parent[v];
        }
        v
    }
    let mut parent: Vec<usize> = (0..variables).collect();
    let join = |mut row: R| {
        let first = root(&mut parent, row.next().expect("rows are not empty"));
        for v in row {
            let other = root(&mut parent, v);
            parent[other] = first;
        }
        first
    };
    let firsts: Vec<usize> = rows.map(join).collect();
    let (mut groups, mut group_of) = (Vec::new(), vec![usize::MAX; variables]);
    for (row, first) in firsts.into_iter().enumerate() {
        let group = &mut group_of[root(&mut parent, first)];
        if *group == usize::MAX {
            *group = groups.len();
            groups.push(Vec::new());
        }
        groups[*group].push(row);
    }
    groups
}
