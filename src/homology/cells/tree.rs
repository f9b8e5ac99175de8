//! Lists the faces of a simplicial complex as a prefix tree, without hashing or sorting any face.
//!
//! The *parent* of a simplex is the face without its last vertex, and a *tail* of a simplex is what follows that
//! vertex in a facet that contains it. The children of a simplex are the vertices in its tails, and their own tails are
//! what follows them there. So a depth-first walk meets each face once, in lexicographic order, and the subtrees of
//! the vertices are walked side by side.
//!
//! Repeated tails are dropped wherever they are long. The cost is then within a constant factor of the size of the
//! boundary maps, up to the sorting of those tails. The tree is known as the simplex tree; here it is held in arrays.

use std::ops::Range;

use crate::control::{Control, Pool};
use crate::error::Result;
use crate::homology::incidence::{accumulate, check_entries};
use crate::tuning;

/// The faces of one dimension, in lexicographic order.
#[derive(Clone, Default)]
pub(super) struct FaceLayer {
    pub last_vertices: Vec<u32>,
    /// Where each face's children start in the next layer, and where the last ones end. During the walk: how many
    /// children each face has.
    pub children: Vec<u32>,
}

impl FaceLayer {
    pub fn children_of(&self, face: usize) -> Range<usize> {
        self.children[face] as usize..self.children[face + 1] as usize
    }
}

/// A stretch of the facets' vertices, up to the end of a facet.
#[derive(Clone, Copy, Default)]
pub(super) struct Tail {
    pub start: u32,
    pub end: u32,
}

impl Tail {
    pub fn of(self, vertices: &[u32]) -> &[u32] {
        &vertices[self.start as usize..self.end as usize]
    }
}

struct Walk<'a> {
    vertices: &'a [u32],
    /// A counter for each vertex, which is 0 except within `add_children`.
    counters: &'a mut [u32],
    /// The tails of the faces on the current path and of their siblings.
    tails: Vec<Tail>,
    /// For each of those faces, where its tails end.
    tail_ends: Vec<usize>,
    layers: Vec<FaceLayer>,
    visits: usize,
}

impl Walk<'_> {
    /// Appends to layer `dimension` the vertices in these tails, and returns how many there are. Their own tails are
    /// appended too, unless the layer is the last.
    fn add_children(&mut self, dimension: usize, tails: Range<usize>) -> usize {
        let is_last = dimension + 1 == self.layers.len();
        let children = &mut self.layers[dimension].last_vertices;
        let first = children.len();
        // A counter becomes 1 plus the number of the vertex's tails that are not empty.
        for tail in &self.tails[tails.clone()] {
            let tail = tail.of(self.vertices);
            for (position, &vertex) in (1..).zip(tail) {
                let counter = &mut self.counters[vertex as usize];
                if *counter == 0 {
                    *counter = 1;
                    children.push(vertex);
                }
                *counter += u32::from(position < tail.len());
            }
        }
        let children = &mut children[first..];
        children.sort_unstable();
        if !is_last {
            // Now a counter is the next free place for the vertex's tails, from `base` on.
            let base = self.tails.len();
            let mut end = 0;
            for &vertex in &*children {
                end += std::mem::replace(&mut self.counters[vertex as usize], end) - 1;
                self.tail_ends.push(base + end as usize);
            }
            self.tails.resize(base + end as usize, Tail::default());
            for number in tails {
                let Tail { start, end } = self.tails[number];
                for next in start + 1..end {
                    let counter = &mut self.counters[self.vertices[next as usize - 1] as usize];
                    self.tails[base + *counter as usize] = Tail { start: next, end };
                    *counter += 1;
                }
            }
        }
        children.iter().for_each(|&vertex| self.counters[vertex as usize] = 0);
        children.len()
    }

    /// Moves one of each kind of these tails to their front, if that pays, and returns the range of those kept.
    fn without_repeats(&mut self, range: Range<usize>) -> Range<usize> {
        let tails = &mut self.tails[range.clone()];
        if tails.iter().all(|tail| tail.end - tail.start < tuning::LONG_FACET_TAIL) {
            return range;
        }
        tails.sort_unstable_by_key(|tail| tail.of(self.vertices));
        let mut kept = 1;
        for next in 1..tails.len() {
            if tails[next].of(self.vertices) != tails[kept - 1].of(self.vertices) {
                tails[kept] = tails[next];
                kept += 1;
            }
        }
        range.start..range.start + kept
    }

    /// Adds all descendants of the next face of this dimension, which has these tails.
    fn visit(&mut self, dimension: usize, tails: Range<usize>, control: &Control) -> Result<()> {
        self.visits += 1;
        control.tick(self.visits)?;
        let (base, first_end) = (self.tails.len(), self.tail_ends.len());
        let tails = self.without_repeats(tails);
        let count = self.add_children(dimension + 1, tails);
        self.layers[dimension].children.push(count as u32);
        let mut start = base;
        for child in first_end..self.tail_ends.len() {
            let end = self.tail_ends[child];
            if start == end {
                self.layers[dimension + 1].children.push(0);
            } else {
                self.visit(dimension + 1, start..end, control)?;
            }
            start = end;
        }
        self.tails.truncate(base);
        self.tail_ends.truncate(first_end);
        Ok(())
    }
}

/// The tails of each vertex that are not empty, and where those of each vertex start.
fn tails_of_vertices(
    vertices: &[u32],
    facets: &[Tail],
    vertex_count: usize,
    control: &Control,
) -> Result<(Vec<Tail>, Vec<u32>)> {
    let tails = || facets.iter().flat_map(|facet| (facet.start + 1..facet.end).map(|start| Tail { start, ..*facet }));
    let owner = |tail: Tail| vertices[tail.start as usize - 1] as usize;
    // Vertex v is counted in place v + 2, so that filling moves place v + 1 from its start to its end.
    let mut starts = control.filled(vertex_count + 2, 0)?;
    tails().for_each(|tail| starts[owner(tail) + 2] += 1);
    accumulate(&mut starts);
    control.checkpoint()?;
    let mut sorted = control.filled(starts[vertex_count + 1] as usize, Tail::default())?;
    tails().for_each(|tail| {
        let next = &mut starts[owner(tail) + 1];
        sorted[*next as usize] = tail;
        *next += 1;
    });
    starts.pop();
    Ok((sorted, starts))
}

/// The first `depth` layers of the complex on the vertices `0..vertex_count`. Each facet is an ascending stretch of
/// `vertices`, and some facet has at least `depth` of them.
pub(super) fn layers(
    vertices: &[u32],
    facets: &[Tail],
    vertex_count: usize,
    depth: usize,
    control: &Control,
) -> Result<Vec<FaceLayer>> {
    let mut layers = vec![FaceLayer::default(); depth];
    if depth > 1 {
        let (tails, starts) = tails_of_vertices(vertices, facets, vertex_count, control)?;
        // The tasks have about equal numbers of tails.
        let tasks = tuning::HOMOLOGY_TASKS.min(1 + tails.len() / tuning::LEAST_FACE_TASK);
        let first_vertex = |task: usize| match task {
            _ if task == tasks => vertex_count,
            _ => starts.partition_point(|&start| (start as usize) < task * tails.len() / tasks),
        };
        let counters = Pool::new();
        let walk = |task: usize, counters: &mut Vec<u32>| {
            let layers = vec![FaceLayer::default(); depth];
            let mut walk = Walk { vertices, counters, tails: Vec::new(), tail_ends: Vec::new(), layers, visits: 0 };
            for vertex in first_vertex(task)..first_vertex(task + 1) {
                walk.tails.clear();
                walk.tails.extend(&tails[starts[vertex] as usize..starts[vertex + 1] as usize]);
                walk.visit(0, 0..walk.tails.len(), control)?;
            }
            Ok(walk.layers)
        };
        let work = facets.iter().map(|facet| 64 << (facet.end - facet.start).min(24)).sum();
        let mut parts = control.map(work, tasks, |task| {
            counters.with(|| control.filled(vertex_count, 0), |counters| walk(task, counters))
        })?;
        drop(tails);
        for (dimension, layer) in layers.iter_mut().enumerate().rev() {
            let faces = parts.iter().map(|part| part[dimension].last_vertices.len()).sum::<usize>();
            check_entries(faces * (dimension + 1))?;
            layer.last_vertices = control.with_capacity(faces)?;
            layer.children =
                control.with_capacity(1 + parts.iter().map(|part| part[dimension].children.len()).sum::<usize>())?;
            layer.children.push(0);
            for part in parts.iter_mut().filter_map(Vec::pop) {
                layer.last_vertices.extend(part.last_vertices);
                layer.children.extend(part.children);
            }
            accumulate(&mut layer.children);
        }
    }
    if let Some(first) = layers.first_mut() {
        first.last_vertices = (0..vertex_count as u32).collect();
    }
    Ok(layers)
}
